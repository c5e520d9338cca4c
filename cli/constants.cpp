#include "cli/constants.hpp"

#include <fmt/format.h>
#include <fnmatch.h>

#include <nlohmann/json.hpp>

#include "properties/claims/registry.hpp"
#include "properties/files/shelf.hpp"
#include "properties/language/open_constant.hpp"

namespace optcheck::cli::detail {

namespace {

bool is_matched(const std::string& pattern, const std::string& id) {
  return fnmatch(pattern.c_str(), id.c_str(), 0) == 0;
}

}  // namespace

std::string Answered::sentence() const {
  const auto& [proved, attained, obstacle] = constant;
  const std::string answer =
      proved ? fmt::format("? = {} is the least that was proved.", proved->get_str())
             : fmt::format("no value of ? was proved: {}.", obstacle);
  if (!attained) return answer + " No exact instance was found to set beside it.";
  return fmt::format("{} An exact instance needs {:.6g}{}{}.", answer, attained->value,
                     attained->k > 0 ? fmt::format(" at k = {}", attained->k) : "",
                     attained->numbers.empty() ? "" : ", with " + attained->numbers);
}

properties::Json Answered::json() const {
  using properties::Json;
  const auto& [proved, attained, obstacle] = constant;
  return {{"id", id},
          {"proved", proved ? Json(proved->get_str()) : Json()},
          {"attained", attained ? Json(attained->value) : Json()},
          {"k", attained ? Json(attained->k) : Json()},
          {"numbers", attained ? attained->numbers : ""}};
}

std::vector<Answered> answer_open_claims(std::vector<std::string>& patterns, int budget, int jobs,
                                         const Terminal& terminal) {
  namespace thm = properties::detail::thm;
  std::vector<Answered> all;
  for (const thm::Block& block : thm::open_claims()) {
    const auto matches_it = [&](auto& pattern) { return is_matched(pattern, block.id()); };
    if (!patterns.empty() && std::ranges::none_of(patterns, matches_it)) continue;
    const auto constant = properties::detail::least_constant(
        block, budget, jobs,
        [&](std::size_t done, std::size_t most) { terminal.progress(done, most, "constants"); });
    all.push_back({block.id(), constant, std::nullopt});
    if (constant.proved)
      all.back().claim = thm::claim_on_shelf(with_constant(block, *constant.proved));
  }
  std::erase_if(patterns, [&](const std::string& pattern) {
    const auto is_meant = [&](const auto& other) { return is_matched(pattern, other.id); };
    return std::ranges::any_of(all, is_meant) &&
           std::ranges::none_of(properties::Catalogue::registered().claims(), is_meant);
  });
  return all;
}

}  // namespace optcheck::cli::detail
