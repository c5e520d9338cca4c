#include "properties/sampling/reach.hpp"

#include <fmt/format.h>

namespace optcheck::properties::detail::thm {

std::string doubt_from_reach(const Prepared& prepared) {
  const auto doubt = [](std::string_view reason, const Place& place, const std::string& remark) {
    return fmt::format("{}.\n{}\nA proof would settle it", reason, place.marked(remark));
  };
  if (prepared.sampled_hypothesis)
    return doubt("sampling cannot establish one of its hypotheses, so no case can refute it",
                 *prepared.sampled_hypothesis, "this is for all points, and was tried at a few");
  for (const Symbol& symbol : prepared.theorem.symbols) {
    if (symbol.traits.needs_line_search && !symbol.traits.is_convex)
      return doubt("a line search was tried only on convex functions", symbol.place,
                   "this need not be convex");
    const std::optional<RunLengths>& lengths = prepared.theorem.lengths;
    if (symbol.count >= 0 && lengths)
      return doubt(fmt::format("it was tried only up to k = {}, with at most three to pick from",
                               lengths->highest.value()),
                   symbol.place, "the outcomes of this multiply with each step");
  }
  return "";
}

}  // namespace optcheck::properties::detail::thm
