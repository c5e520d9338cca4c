#include "cli/output/pictures.hpp"

#include <fmt/format.h>

#include "cli/output/destinations.hpp"
#include "properties/engine/processes.hpp"
#include "properties/engine/watchdog.hpp"
#include "properties/pictures/picture.hpp"

namespace optcheck::cli::detail {

std::string picture_of(const properties::Claim& claim, const properties::Result& result) {
  for (const auto& [example, label] : {std::pair(&result.counterexample, "Counterexample"),
                                       std::pair(&result.witness, "Witness"),
                                       std::pair(&result.undecided, "Undecided instance"),
                                       std::pair(&result.tightest, "Tightest instance")}) {
    if (*example)
      return properties::detail::pictures::picture_of(claim, **example,
                                                      fmt::format("{}: {}", label, claim.title));
  }
  return "";
}

void write_picture(const std::string& path, const properties::Claim& claim,
                   const properties::Result& result, const Terminal& terminal) {
  namespace pd = properties::detail;
  std::string svg;
  pd::in_processes(
      1, 1,
      [&](std::size_t /*only*/) {
        pd::watch_for_hang(std::chrono::minutes(2));
        return '\n' + picture_of(claim, result);
      },
      [&](std::size_t /*only*/, const pd::Ending& ending) {
        if (ending.returned()) svg = ending.output.substr(1);
      });
  if (svg.empty())
    return terminal.print(printable(fmt::format("There is no instance to draw, so {} was not written.\n", path)));
  Destinations::write(path, [&] { return svg; });
}

}  // namespace optcheck::cli::detail
