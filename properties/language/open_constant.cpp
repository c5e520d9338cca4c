#include "properties/language/open_constant.hpp"

namespace optcheck::properties::detail::thm {

namespace {

bool is_open(const Term& term) { return term.kind == Term::Kind::number && term.text == "?"; }

bool is_open_rate(const Term& term) {
  return term.kind == Term::Kind::power && is_open(term.operands[0]) &&
         term.operands[1].is_name("k");
}

/// ? or ?^k, if the term is that times something that has neither.
const Term* open_factor_of(const Term& term) {
  if (is_open(term) || is_open_rate(term)) return &term;
  if (term.kind != Term::Kind::multiply && term.kind != Term::Kind::divide) return nullptr;
  const std::vector<Term>& parts = term.operands;
  if (!parts[1].any(is_open)) return open_factor_of(parts[0]);
  return term.kind == Term::Kind::multiply && !parts[0].any(is_open) ? open_factor_of(parts[1])
                                                                     : nullptr;
}

bool is_open_line(const Line& line) { return line.is_assertion() && line.subject.any(is_open); }

}  // namespace

bool has_open_constant(const Block& block) {
  return block.is_claim() && std::ranges::any_of(block.lines, is_open_line);
}

bool asks_for_rate(const Block& block) {
  const Term* factor = nullptr;
  for (const Line& line : block.lines) {
    if (line.keyword == Keyword::assume && is_open_line(line))
      throw Mistake{line.place, "a hypothesis cannot have a ?"};
    if (line.keyword != Keyword::show) continue;
    const Term& said = line.subject;
    if (factor != nullptr) throw Mistake{line.place, "a claim with a ? has only one 'show'"};
    const std::size_t larger = said.text == "<=" ? 1 : 0;
    if (said.kind == Term::Kind::compare && (said.text == "<=" || said.text == ">=") &&
        !said.operands[1 - larger].any(is_open))
      factor = open_factor_of(said.operands[larger]);
    if (factor == nullptr)
      throw Mistake{said.place,
                    "a claim with a ? has one 'show' with <= or >=, whose larger side has ? or ?^k "
                    "as a factor, "
                    "as in 'show gap(x[k]) <= ?*L*R^2/k'"};
  }
  if (factor == nullptr) throw Mistake{block.head.place, "a claim with a ? needs it in a 'show'"};
  return is_open_rate(*factor);
}

Block with_constant(Block block, const mpq_class& value) {
  for (Line& line : block.lines) {
    if (!line.is_assertion()) continue;
    line.subject = line.subject.rewritten([&](const Term& term) -> std::optional<Term> {
      if (!is_open(term)) return std::nullopt;
      const auto whole = [&](const mpz_class& number) {
        return Term{Term::Kind::number, number.get_str(), {}, term.place};
      };
      if (value.get_den() == 1) return whole(value.get_num());
      return Term{
          Term::Kind::divide, "", {whole(value.get_num()), whole(value.get_den())}, term.place};
    });
  }
  return block;
}

}  // namespace optcheck::properties::detail::thm
