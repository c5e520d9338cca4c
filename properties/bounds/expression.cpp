#include "properties/bounds/expression.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cctype>
#include <complex>

#include "properties/data/instance.hpp"
#include "properties/io/spelling.hpp"
#include "properties/io/words.hpp"
#include "properties/language/parser.hpp"

namespace optcheck::properties::detail {

namespace {

using TermKind = thm::Term::Kind;

bool has_name(const Scope& scope, std::string_view name) {
  return std::count(scope.names.begin(), scope.names.end(), name) > 0;
}

void require_known_call(const Expression& call) {
  static const std::vector<std::string> functions{"sqrt", "ln", "log", "exp", "abs", "min", "max"};
  if (std::count(functions.begin(), functions.end(), call.text) == 0) {
    throw thm::Mistake{call.place,
                       fmt::format("there is no function '{}' here, only {}; a product needs '*'",
                                   call.text, fmt::join(functions, ", "))};
  }
  const bool takes_several = call.text == "min" || call.text == "max";
  if (takes_several != (call.operands.size() > 1))
    throw thm::Mistake{call.place, fmt::format("it is written {}({})", call.text,
                                               takes_several ? "a, b, …" : "a")};
}

/// With a position for each list.
Expression checked(const Expression& whole, const Scope& scope) {
  return whole.rewritten([&](const Expression& term) -> std::optional<Expression> {
    if (term.kind == TermKind::list || term.kind == TermKind::item) {
      if (!has_name(scope, "i") || (term.kind == TermKind::item && !term.operands[1].is_name("i")))
        throw thm::Mistake{
            term.place,
            "a list can only be the step of a method whose steps may vary, and counts by i"};
      Expression list = term.kind == TermKind::list ? term : term.operands[0];
      for (Expression& item : list.operands) item = checked(item, scope);
      return Expression{TermKind::item, "", {list, {.text = "i", .place = term.place}}, term.place};
    }
    if (scope.is_open) return std::nullopt;
    if (term.kind >= TermKind::compare)
      throw thm::Mistake{term.place, "a comparison cannot stand here"};
    if (term.kind == TermKind::call) require_known_call(term);
    if (term.kind == TermKind::element ||
        (term.kind == TermKind::name && !has_name(scope, term.text))) {
      const bool may_be_misspelt = term.text.size() > 1 || std::islower(term.text[0]) != 0;
      throw thm::Mistake{
          term.place,
          fmt::format("there is no '{}{}' here, only {}{}", term.text,
                      term.kind == TermKind::element ? "[…]" : "", fmt::join(scope.names, ", "),
                      may_be_misspelt ? did_you_mean(term.text, scope.names) : "")};
    }
    return std::nullopt;
  });
}

/// The powers of a slope and of a length, as the two parts of a number. NaN if the terms differ.
std::complex<double> units_of(const Expression& term) {
  constexpr std::complex<double> slope(1, 0);
  constexpr std::complex<double> length(0, 1);
  if (term.is_name("L") || term.is_name("mu")) return slope - length;
  if (term.is_name("G")) return slope;
  if (term.is_name("R") || term.is_name("D")) return length;
  if (term.operands.empty()) return 0;
  const std::complex<double> first = units_of(term.operands[0]);
  if (term.kind == TermKind::multiply) return first + units_of(term.operands[1]);
  if (term.kind == TermKind::divide) return first - units_of(term.operands[1]);
  if (term.is_call("sqrt")) return first / 2.0;
  if (term.kind == TermKind::power && first != 0.0) {
    const bool is_negated = term.operands[1].kind == TermKind::negate;
    const Expression& size = is_negated ? term.operands[1].operands[0] : term.operands[1];
    return first * ((is_negated ? -1 : 1) * number_in<double>(size.text).value_or(NAN));
  }
  const auto is_alike = [&](const Expression& other) { return units_of(other) == first; };
  return term.kind == TermKind::item ||
                 std::all_of(term.operands.begin() + 1, term.operands.end(), is_alike)
             ? first
             : NAN;
}

auto read_argument(std::string_view text, const Scope& scope, const auto& finish) try {
  const std::size_t most = text.find('[') < text.size() ? longest_list : longest_expression;
  if (text.size() > 4 * most || characters_in(text) > most)
    throw InputError(
        fmt::format("{} is longer than the limit of {} characters", scope.source, most));
  return finish(thm::parse_term(
      std::make_shared<thm::SourceText>(thm::SourceText{scope.source, std::string(text), false})));
} catch (const thm::Mistake& mistake) {
  throw InputError(mistake.place.marked(mistake.message));
}

}  // namespace

Expression parse_expression(std::string_view text, const Scope& scope) {
  return read_argument(text, scope, [&](const Expression& term) { return checked(term, scope); });
}

Inequality parse_inequality(std::string_view text, const Scope& scope) {
  return read_argument(text, scope, [&](const Expression& term) {
    if (term.kind != TermKind::compare || (term.text != "<=" && term.text != ">=")) {
      const std::size_t relation = std::min(text.find_first_of("<>="), text.size());
      throw thm::Mistake{
          {term.place.source, relation},
          "expected '<=', '>=' or an operator (+ - * / ^), and one comparison in all"};
    }
    Inequality sides{checked(term.operands[0], scope), checked(term.operands[1], scope)};
    if (term.text == ">=") std::swap(sides.smaller, sides.larger);
    return sides;
  });
}

std::optional<int> list_length(const Expression& expression) {
  std::optional<int> shortest;
  expression.any([&](const Expression& term) {
    const auto length = static_cast<int>(term.operands.size());
    if (term.kind == TermKind::list) shortest = std::min(shortest.value_or(length), length);
    return false;
  });
  return shortest;
}

bool scale_alike(const Expression& a, const Expression& b) { return units_of(a) == units_of(b); }

}  // namespace optcheck::properties::detail
