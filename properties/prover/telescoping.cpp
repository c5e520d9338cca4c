#include <fmt/format.h>

#include "properties/prover/asides.hpp"
#include "properties/windows/names.hpp"

namespace optcheck::properties::detail::prover {

namespace {

/// ±(before)node(after), where those two multiply and divide by what has no k.
struct Addend {
  const thm::Node* node;
  bool is_subtracted;
  std::string before{};
  std::string after{};

  std::string with(const std::string& text) const { return before + '(' + text + ')' + after; }
};

void add_addends(const thm::Theorem& theorem, const Addend& whole, std::vector<Addend>& all) {
  using enum thm::Node::Op;
  const thm::Node& node = *whole.node;
  const auto into = [&](int i, bool turns, const std::string& before, const std::string& after) {
    add_addends(theorem,
                {&node.operands[i], whole.is_subtracted != turns, whole.before + before,
                 after + whole.after},
                all);
  };
  const auto is_fixed = [&](int i) { return !node.operands[i].uses_index(0); };
  const auto text = [&](int i) {
    return '(' + windows::text_of(theorem, node.operands[i], {}, "k") + ')';
  };
  if (node.op == add || node.op == subtract) {
    into(0, false, "", "");
    into(1, node.op == subtract, "", "");
  } else if (node.op == negate) {
    into(0, true, "", "");
  } else if (node.op == multiply && is_fixed(0) && !is_fixed(1)) {
    into(1, false, text(0) + '*', "");
  } else if ((node.op == multiply || node.op == divide) && is_fixed(1) && !is_fixed(0)) {
    into(0, false, "", (node.op == divide ? '/' : '*') + text(1));
  } else if (!node.is_literal_zero()) {
    all.push_back(whole);
  }
}

/// About every k from its first.
bool is_plain_inequality(const thm::Assertion& line) {
  return line.has_k && !line.is_iff && !line.last_k && line.facts.size() == 1 &&
         !line.facts[0].is_quantified() && line.facts[0].kind != thm::Fact::Kind::member &&
         line.facts[0].left.sort == thm::Sort::number;
}

}  // namespace

std::optional<thm::Line> telescoped(const thm::Theorem& theorem, const thm::Assertion& line) try {
  if (!is_plain_inequality(line)) return std::nullopt;
  std::vector<Addend> addends;
  add_addends(theorem, {&line.facts[0].left, false}, addends);
  add_addends(theorem, {&line.facts[0].right, true}, addends);
  const auto at = [&](const Addend& addend, windows::Index k, const char* name = "k") {
    return addend.with(windows::text_of(theorem, *addend.node, {k}, name));
  };
  std::array<std::string, 2> sides;
  const auto put = [&](bool is_right, const std::string& text) {
    std::string& side = sides[is_right ? 1 : 0];
    side += (side.empty() ? "" : "+") + text;
  };

  std::set<const Addend*> paired;
  for (const Addend& earlier : addends) {
    for (const Addend& later : addends) {
      if (paired.contains(&earlier) || paired.contains(&later) || !earlier.node->uses_index(0) ||
          earlier.is_subtracted == later.is_subtracted || at(earlier, {1, 1}) != at(later, {1, 0}))
        continue;
      paired.insert({&earlier, &later});
      put(later.is_subtracted, at(earlier, {1, 0}));
      put(earlier.is_subtracted, at(earlier, {0, line.first_k}));
    }
  }
  if (paired.empty()) return std::nullopt;
  const std::string from = line.first_k == 0 ? "" : fmt::format("{} <= ", line.first_k);
  for (const Addend& rest : addends) {
    if (paired.contains(&rest)) continue;
    const std::string term = windows::text_of(theorem, *rest.node, {{{1, 0}}}, "i");
    put(rest.is_subtracted,
        rest.with(rest.node->uses_index(0)
                      ? fmt::format("sum({}i < k, {})", from, term)
                      : fmt::format("({})*({})", windows::text_of({1, -line.first_k}, "k"), term)));
  }
  return thm::Line{.keyword = thm::Keyword::step,
                   .subject = windows::term_in(sides[0] + " <= " + sides[1]),
                   .text = "the telescoped sum",
                   .range = line.line.range,
                   .is_by_induction = true};
} catch (const kernel::OutOfReach&) {
  return std::nullopt;
}

std::optional<thm::Line> compared_with_last(const thm::Theorem& theorem,
                                            const thm::Assertion& line) try {
  if (!is_plain_inequality(line)) return std::nullopt;
  const thm::Fact& fact = line.facts[0];
  const auto at = [&](const thm::Node& side, windows::Index k, const char* name = "k") {
    return windows::text_of(theorem, side, {k}, name);
  };
  if (!fact.right.uses_index(0) || at(fact.left, {1, 0}) != at(fact.right, {1, 1}))
    return std::nullopt;
  const int first = line.first_k;
  const std::string said =
      fmt::format("({})*({}) <= sum({} <= i <= k, {})", windows::text_of({1, -first}, "k"),
                  at(fact.right, {1, 0}), first + 1, at(fact.right, {1, 0}, "i"));
  return thm::Line{.keyword = thm::Keyword::step,
                   .subject = windows::term_in(said),
                   .text = "the last term is the least",
                   .range = line.line.range,
                   .is_by_induction = true};
} catch (const kernel::OutOfReach&) {
  return std::nullopt;
}

}  // namespace optcheck::properties::detail::prover
