#include "properties/prover/asides.hpp"

#include "properties/io/words.hpp"

namespace optcheck::properties::detail::prover {

namespace {

constexpr std::size_t most_sums = 4;

thm::Term at_next_k(const thm::Term& term) {
  return term.rewritten([](const thm::Term& part) {
    return part.is_name("k")
               ? std::optional(
                     thm::Term{thm::Term::Kind::add, "", {part, {thm::Term::Kind::number, "1"}}})
               : std::nullopt;
  });
}

thm::Term difference(const thm::Term& a, const thm::Term& b) {
  return {thm::Term::Kind::subtract, "", {a, b}};
}

/// Those up to about k that are inside no other.
void add_sums(const thm::Term& term, std::vector<thm::Term>& sums) {
  if (!term.is_fold()) {
    for (const thm::Term& part : term.operands) add_sums(part, sums);
  } else if (term.text == "sum" && term.operands[0].mentions("k") && sums.size() < most_sums &&
             std::ranges::count(sums, term) == 0) {
    sums.push_back(term);
  }
}

thm::Line step(std::string name, std::string relation, thm::Term left, thm::Term right) {
  return {.keyword = thm::Keyword::step,
          .subject = {thm::Term::Kind::compare,
                      std::move(relation),
                      {std::move(left), std::move(right)}},
          .text = std::move(name)};
}

}  // namespace

std::vector<thm::Line> asides_for(const thm::Assertion& line, const thm::Block& so_far) {
  std::vector<thm::Line> asides;
  const thm::Term& said = line.line.subject;
  std::vector<thm::Term> sums;
  for (const thm::Line& earlier : so_far.lines) {
    if (earlier.keyword != thm::Keyword::step || earlier.subject.kind != thm::Term::Kind::iff)
      continue;
    for (const thm::Term& side : earlier.subject.operands)
      asides.push_back(
          {.keyword = thm::Keyword::step, .subject = side, .text = "a side of the 'iff'"});
  }
  if (said.kind == thm::Term::Kind::for_all) return asides;
  add_sums(said, sums);
  std::for_each(so_far.lines.rbegin(), so_far.lines.rend(), [&](const thm::Line& earlier) {
    if (earlier.is_assertion()) add_sums(earlier.subject, sums);
    if (earlier.keyword == thm::Keyword::let) add_sums(earlier.terms[0], sums);
  });
  for (std::size_t i = 0; i < sums.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      asides.push_back(step("two spellings of a sum", "=", sums[i], sums[j]));
      asides.back().is_by_induction = true;
    }
  }

  // The links of a chain need not be derived in one way.
  const std::vector<std::string_view> relations = split(said.text, ' ');
  const bool is_chain = said.kind == thm::Term::Kind::compare && relations.size() > 1;
  for (std::size_t i = 0; is_chain && i < relations.size(); ++i) {
    asides.push_back(step("a link of the chain", std::string(relations[i]), said.operands[i],
                          said.operands[i + 1]));
    asides.back().range = line.line.range;
  }

  const bool is_one_inequality =
      said.kind == thm::Term::Kind::compare && (said.text == "<=" || said.text == ">=");
  if (line.line.is_by_induction && is_one_inequality && !line.last_k) {
    const std::vector<thm::Term>& sides = said.operands;
    const bool has_constant_bound = !sides[1].mentions("k");
    const thm::Term excess = has_constant_bound ? sides[0] : difference(sides[0], sides[1]);
    asides.push_back(step("from one k to the next", said.text, at_next_k(excess), excess));
    asides.back().range = line.line.range;
  }
  return asides;
}

}  // namespace optcheck::properties::detail::prover
