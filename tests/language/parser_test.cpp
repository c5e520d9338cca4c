#include "properties/language/parser.hpp"

#include <rapidcheck.h>

#include "properties/data/instance.hpp"
#include "properties/files/shelf.hpp"
#include "properties/language/print.hpp"
#include "tests/catch.hpp"

namespace optcheck::tests {

namespace {

namespace thm = properties::detail::thm;
using thm::Term;

std::shared_ptr<const thm::SourceText> source_of(std::string text) {
  return std::make_shared<thm::SourceText>(thm::SourceText{"test.thm", std::move(text)});
}

std::string one_of(std::vector<std::string> options) {
  return *rc::gen::elementOf(std::move(options));
}

std::string any_name() {
  return one_of(
      {"x", "x0", "xstar", "k", "alpha", "e1", "index", "форма", "a_b", "format", "attempt"});
}

Term any_formula(int depth) {
  using enum Term::Kind;
  const auto parts = [&](int count) {
    std::vector<Term> operands(count);
    for (Term& operand : operands) operand = any_formula(depth - 1);
    return operands;
  };
  const Term::Kind kind = depth == 0 ? *rc::gen::element(number, name)
                                     : *rc::gen::element(name, element, call, add, subtract,
                                                         multiply, divide, power, negate, item);
  switch (kind) {
    case number: return {kind, one_of({"0", "2", "10", "0.5", "1e-25", ".5", "3."})};
    case name: return {kind, any_name()};
    case element: return {kind, any_name(), parts(1)};
    case call: return {kind, any_name(), parts(*rc::gen::element(1, 2, 3))};
    case negate: return {kind, "", parts(1)};
    case item:
      return {kind, "", {{list, "", parts(*rc::gen::element(1, 3))}, any_formula(depth - 1)}};
    default: return {kind, "", parts(2)};
  }
}

Term any_assertion() {
  using enum Term::Kind;
  const auto fact = []() -> Term {
    if (*rc::gen::element(0, 1, 2) == 0) return {member, "", {any_formula(2), {name, "C"}}};
    if (*rc::gen::arbitrary<bool>())
      return {compare, "< <=", {any_formula(1), any_formula(2), any_formula(1)}};
    return {compare, one_of({"<=", ">=", "=", "<", ">"}), {any_formula(3), any_formula(3)}};
  };
  return *rc::gen::element(0, 1, 2) == 0 ? Term{iff, "", {fact(), fact()}} : fact();
}

std::string any_text() {
  std::string text = "t";
  for (int count = *rc::gen::inRange(0, 6); count > 0; --count)
    text += one_of({"\"", "\\", "#", "(", "]", " ", "«", "”", "‖", "<b>", "show"});
  return text;
}

thm::Line any_line() {
  using enum thm::Keyword;
  const Term named{.text = any_name()};
  const thm::Keyword keyword =
      *rc::gen::element(function, point, number, let, minimise, assume, step, show, origin);
  thm::Line line{keyword, {}, named};
  if (keyword == function)
    line.terms = {{.text = "convex"}, {Term::Kind::call, "smooth", {any_formula(2)}}};
  if (keyword == point) line.terms = {{Term::Kind::call, "dom", {named}}};
  if (keyword == minimise) line.terms = {named};
  if (keyword == let)
    line = {let, {}, {Term::Kind::element, named.text, {any_formula(1)}}, {any_formula(4)}};
  if (keyword == number)
    line = {number,     {},
            named,      {any_formula(2), any_formula(2)},
            any_text(), one_of({"()", "(]", "[)", "[]"})};
  if (keyword == origin) line = {.keyword = origin, .text = any_text()};
  if (!line.is_assertion()) return line;
  line.subject = any_assertion();
  if (keyword == step) line.text = any_text();
  if (*rc::gen::arbitrary<bool>())
    line.range = {Term::Kind::compare, one_of({">=", "="}), {{.text = "k"}, any_formula(1)}};
  line.is_by_induction = *rc::gen::arbitrary<bool>();
  return line;
}

}  // namespace

TEST_CASE("a term that is printed parses to itself") {
  rc::prop("of any depth", [] {
    const Term term = any_formula(*rc::gen::inRange(0, 6));
    const std::string text = printed(term);
    RC_LOG() << text;
    RC_ASSERT(thm::parse_term(source_of(text)) == term);
  });
}

TEST_CASE("a claim that is printed parses to itself") {
  rc::prop("with any lines", [] {
    thm::Block block{{thm::Keyword::claim, {}, {.text = "a.b-c"}, {}, any_text()}};
    for (int count = *rc::gen::inRange(0, 6); count > 0; --count) block.lines.push_back(any_line());
    RC_LOG() << printed(block);
    thm::Mistakes mistakes;
    const std::vector<thm::Block> parsed = parse_file(source_of(printed(block)), mistakes);
    mistakes.report();
    RC_ASSERT(parsed.size() == 1U);
    RC_ASSERT(parsed[0].head == block.head);
    RC_ASSERT(parsed[0].lines == block.lines);
  });
}

TEST_CASE("a file that is damaged anywhere is read, or refused with a place") {
  rc::prop("in up to three places", [] {
    std::string text =
        "claim a \"b\"\n about fista\n horizon N\n number c[k] in (0, 1/L]\n let u[k] = [1, "
        "2][k]*mean(i <= k, y[i])\n"
        " step \"s\": ‖u[k] − x*‖² ≤ c[k]*gap(x[k+1]) for 1 <= k <= N by induction\n show t[N] >= "
        "1 iff x0 in dom r\n";
    for (int count = *rc::gen::inRange(1, 4); count > 0; --count) {
      const auto at = *rc::gen::resize(100, rc::gen::inRange<std::size_t>(0, text.size()));
      text.replace(at, *rc::gen::element(0, 1, 3),
                   one_of({"", "(", "]", "k", "x", "\n", "0", "-", "*", ",", "f", "\xFF", "\""}));
    }
    RC_LOG() << text;
    try {
      for (const properties::Claim& claim : thm::claims_in("test.thm", text))
        RC_ASSERT(claim.statement.starts_with('$'));
    } catch (const properties::InputError& error) {
      RC_ASSERT(std::string_view(error.what()).find("test.thm:") != std::string_view::npos);
    }
  });
}

TEST_CASE("pasted mathematics reads as its ASCII does") {
  const std::vector<std::pair<std::string, std::string>> pairs{
      {"‖xₖ₊₁ − x*‖² ≤ (1 − α·μ)ᵏ×‖x₀ − x^*‖²",
       "norm(x[k+1] - xstar)^2 <= (1 - alpha*mu)^k*norm(x0 - xstar)^2"},
      {"⟨∇f(x), x − x*⟩ ⩾ 0", "dot(grad(f, x), x - xstar) >= 0"},
      {"x − α∇f(x) ∈ C", "x - alpha*grad(f, x) in C"},
      {"||∂f(x*)|| = |a|/√k", "norm(subgrad(f, xstar)) = abs(a)/sqrt(k)"},
      {"x*y + x * y + x*(y) + x**2 + x*‖y‖ + x* - y",
       "x*y + x*y + x*y + x^2 + x*norm(y) + xstar - y"},
      {"x* in dom r ⇔ a\u00A0<\u2009∞", "xstar in dom(r) iff a < inf"}};
  for (const auto& [pasted, plain] : pairs)
    CHECK(printed(thm::parse_term(source_of(pasted))) == plain);
}

}  // namespace optcheck::tests
