#include "cli/output/table.hpp"

#include <fmt/format.h>

#include <utility>

#include "properties/io/words.hpp"

namespace optcheck::cli {

std::string table_by_topic(const Terminal& terminal, Claims claims,
                           const std::function<std::string(std::size_t)>& row,
                           std::string_view column_names) {
  const auto heading_of = [](const properties::Claim* claim) {
    return properties::Catalogue::topic_of(*claim).title;
  };
  std::size_t width = 0;
  for (const properties::Claim* const claim : claims) {
    width = std::max({width, claim->id.size() + 4, width_of(heading_of(claim)) + 2});
  }
  std::string table;
  std::string topic;
  for (std::size_t i = 0; i < claims.size(); ++i) {
    if (std::exchange(topic, claims[i]->topic()) != claims[i]->topic()) {
      const std::string heading = heading_of(claims[i]);
      table += fmt::format(
          "{}{}{}\n", i == 0 ? "" : "\n",
          terminal.styled(Style::bold, padded(heading, column_names.empty() ? 0 : width)),
          terminal.styled(Style::faint, column_names));
    }
    table += padded("  " + claims[i]->id, width) + row(i) + '\n';
  }
  return table;
}

}  // namespace optcheck::cli
