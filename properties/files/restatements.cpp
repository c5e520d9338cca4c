#include "properties/files/restatements.hpp"

#include <fmt/format.h>

#include "properties/claims/body.hpp"
#include "properties/engine/examine.hpp"
#include "properties/engine/strict_bounds.hpp"
#include "properties/files/claim_of.hpp"
#include "properties/language/print.hpp"
#include "properties/language/self_contained.hpp"

namespace optcheck::properties::detail::thm {

namespace {

/// Decimal orders from 1, at which a constant is outsized.
constexpr double outsized_orders = 3;
/// A constant that the samples come this near to is of a size that the claim itself explains.
constexpr double near_the_bound = 0.1;

/// Of the statement alone, with a small effort. Nothing if the lines make no claim.
std::optional<Result> examined_lightly(Block block) try {
  std::erase_if(block.lines, [](const Line& line) {
    return line.keyword == Keyword::step || line.keyword == Keyword::library ||
           line.keyword == Keyword::expect;
  });
  Claim claim = claim_of(theorem_in_certificate(printed(block)));
  Body body = *claim.body;
  body.doubt = nullptr;
  body.is_proved = nullptr;
  claim.body = std::make_shared<Body>(std::move(body));
  return examine(claim, {.cases = 300, .high_precision_cases = 10, .search_effort = 1});
} catch (const InputError&) {
  return std::nullopt;
}

/// The decimal logarithm of a literal, or of a product, quotient or power of those.
std::optional<double> orders_of(const Term& term) {
  using enum Term::Kind;
  if (term.kind == number) {
    const long double value = std::strtold(term.text.c_str(), nullptr);
    return value > 0 ? std::optional(static_cast<double>(std::log10(value))) : std::nullopt;
  }
  if (term.kind != multiply && term.kind != divide && term.kind != power) return std::nullopt;
  const bool is_inverse = term.kind == power && term.operands[1].kind == negate;
  const std::optional<double> a = orders_of(term.operands[0]);
  const std::optional<double> b =
      orders_of(is_inverse ? term.operands[1].operands[0] : term.operands[1]);
  if (!a || !b) return std::nullopt;
  if (term.kind == power) return *a * std::pow(10, *b) * (is_inverse ? -1 : 1);
  return term.kind == multiply ? *a + *b : *a - *b;
}

/// With `change` of the orders of each outsized constant in its place. An index is left as it is.
Block with_outsized_constants(Block block, const auto& change) {
  const auto replacement = [&](const Term& term) -> std::optional<Term> {
    if (term.kind == Term::Kind::element) return term;
    const std::optional<double> orders = orders_of(term);
    if (!orders) return std::nullopt;
    if (std::abs(*orders) < outsized_orders) return term;
    return Term{Term::Kind::number, fmt::format("{:.15g}", std::pow(10, change(term, *orders)))};
  };
  for (Line& line : block.lines) {
    line.subject = line.subject.rewritten(replacement);
    for (Term& term : line.terms) term = term.rewritten(replacement);
  }
  return block;
}

/// Each is raised to one power, which keeps their products and their order, and makes the mildest
/// 10 or 1/10. If that is false, it may be that no constant would do.
std::string doubt_from_constants(const Theorem& theorem) {
  std::optional<std::pair<double, Place>> mildest;
  with_outsized_constants(theorem.block, [&](const Term& term, double orders) {
    if (!mildest || std::abs(orders) < mildest->first) mildest = {std::abs(orders), term.place};
    return 0;
  });
  if (!mildest) return "";
  const std::optional<Result> tamed = examined_lightly(with_outsized_constants(
      theorem.block, [&](const Term& /*term*/, double orders) { return orders / mildest->first; }));
  if (!tamed || !tamed->counterexample) return "";
  return "it is false with moderate constants in the place of its own, and no sample comes near "
         "those.\n" +
         mildest->second.marked("perhaps no constant would do here") + "\nA proof would settle it";
}

/// Of one inequality or equation between numbers.
std::optional<Term> denial_of(Term comparison) {
  static const std::map<std::string, std::string> opposite{
      {"<=", ">"}, {">=", "<"}, {"<", ">="}, {">", "<="}};
  if (comparison.kind != Term::Kind::compare || comparison.operands.size() != 2)
    return std::nullopt;
  if (comparison.text != "=")
    return Term{comparison.kind, opposite.at(comparison.text), comparison.operands};
  const Term difference{Term::Kind::subtract, "", std::move(comparison.operands)};
  return Term{Term::Kind::compare,
              ">",
              {{Term::Kind::call, "abs", {difference}}, {Term::Kind::number, "0"}}};
}

/// A hypothesis may be met at a lone point, as at a double root. No draw is moved there, but the
/// search finds it once it is the conclusion that is denied.
std::string doubt_from_exchange(const Theorem& theorem) {
  for (const Assertion& show : theorem.assertions) {
    for (const Assertion& assume : theorem.assertions) {
      const std::optional<Term> denied_show = denial_of(show.line.subject);
      const std::optional<Term> denied_assume = denial_of(assume.line.subject);
      if (!show.is(Keyword::show) || !assume.is(Keyword::assume) || assume.is_in_limits ||
          !denied_show || !denied_assume)
        continue;
      Block block = theorem.block;
      std::erase_if(block.lines, [&](const Line& line) {
        return line.keyword == Keyword::show || line == assume.line;
      });
      block.lines.push_back({.keyword = Keyword::assume, .subject = *denied_show});
      block.lines.push_back({.keyword = Keyword::show, .subject = *denied_assume});
      const std::optional<Result> exchanged = examined_lightly(std::move(block));
      if (exchanged && (exchanged->counterexample || exchanged->reason == touching_reason))
        return "the search all but meets a hypothesis where the claim is false.\n" +
               assume.line.subject.place.marked("this may hold at a lone point") +
               "\nA proof would settle it";
    }
  }
  return "";
}

}  // namespace

std::string doubt_from_restatements(const Theorem& theorem, double tightness) {
  const std::string doubt = tightness < near_the_bound ? doubt_from_constants(theorem) : "";
  const bool has_points = std::ranges::any_of(
      theorem.symbols, [](const Symbol& symbol) { return symbol.sort == Sort::point; });
  return doubt.empty() && !has_points && !theorem.lengths ? doubt_from_exchange(theorem) : doubt;
}

}  // namespace optcheck::properties::detail::thm
