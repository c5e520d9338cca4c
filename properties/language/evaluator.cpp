#include "properties/language/evaluator.hpp"

#include <fmt/format.h>

namespace optcheck::properties::detail::thm {

namespace {

std::string term_text(const Symbol& symbol, int index) {
  return symbol.is_sequence ? fmt::format("{}[{}]", symbol.name, index) : symbol.name;
}

}  // namespace

Meaningless circle_among(const Theorem& theorem, const std::vector<std::pair<int, int>>& open) {
  // The circle is from the last time but one that the latest symbol was opened.
  const auto is_latest = [&](const auto& entry) { return entry.first == open.back().first; };
  const auto again =
      open.size() < 2 ? open.rend() : std::find_if(open.rbegin() + 1, open.rend(), is_latest);
  if (again == open.rend())
    return {
        theorem.block.head.place,
        "with its definitions written out, operations are nested deeper than the limit of 3,000"};
  std::string chain;
  int first = open.back().first;
  for (auto link = again.base() - 1; link != open.end(); ++link) {
    first = std::min(first, link->first);
    const Symbol& needed = theorem.symbols[link->first];
    const int ahead = link->second - again->second;
    chain += chain.empty() ? "" : link == again.base() ? " needs " : ", which needs ";
    chain += needed.name + (!needed.is_sequence ? ""
                            : ahead == 0        ? "[k]"
                                                : fmt::format("[k{:+}]", ahead));
  }
  const Symbol& symbol = theorem.symbols[first];
  return {symbol.rule && symbol.rule->place.source ? symbol.rule->place : symbol.place,
          fmt::format("'{}' is defined through itself: {}{}", symbol.name, chain,
                      symbol.is_sequence ? "; should an index be one less?" : "")};
}

Meaningless missing_term(const Symbol& symbol, int index, const Place& place) {
  return {place, fmt::format("there is no {}",
                             symbol.name.empty() ? "such term" : term_text(symbol, index))};
}

}  // namespace optcheck::properties::detail::thm
