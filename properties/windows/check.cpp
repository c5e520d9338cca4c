#include "properties/windows/check.hpp"

#include <fmt/format.h>

#include "properties/io/words.hpp"

namespace optcheck::properties::detail::windows {

namespace {

/// A number of the certificate, which must have a value throughout its view.
Exact defined_number(const Field& field, const std::string& text) {
  Exact value = number_in(field, text);
  if (field.signs(value.denominator()).zero)
    throw OutOfReach{
        fmt::format("the denominator of {} is not known to be other than 0", shortened(text, 80))};
  return value;
}

Exact weight_in(const Field& field, const std::string& text) {
  Exact weight = defined_number(field, text);
  if (field.signs(weight).negative)
    throw OutOfReach{fmt::format("{} is not known to be at least 0", shortened(text, 80))};
  return weight;
}

Form sum_of(const Window& window, const Derivation& derivation) {
  const Field& field = window.field;
  Form sum = constant_form(weight_in(field, derivation.rest));
  for (const auto& [key, weight] : derivation.weights) {
    const Fact& fact = fact_named(window, key);
    sum = sum + weight_in(field, weight) * fact.form();
  }
  for (const Square& square : derivation.squares) {
    const Vec inside = vector_in(window, square);
    sum = sum + weight_in(field, square.weight) * dot(inside, inside);
  }
  return sum;
}

std::optional<std::string> flaw_in_cases(const thm::Theorem& theorem, Duty duty,
                                         const Derivation& derivation,
                                         std::vector<Restriction> restrictions) {
  duty.is_rearranged = derivation.is_rearranged;
  if (derivation.cases.empty())
    return flaw_in(Obligation(theorem, duty, derivation.span, restrictions), derivation);
  if (derivation.cases.size() != 2) return "a split must have two cases";
  restrictions.push_back(derivation.end);
  for (const bool is_at_end : {true, false}) {
    restrictions.back().is_at_end = is_at_end;
    if (auto flaw = flaw_in_cases(theorem, duty, derivation.cases[is_at_end ? 0 : 1], restrictions))
      return flaw;
  }
  return std::nullopt;
}

std::optional<std::string> flaw_in_line(const thm::Theorem& theorem, int line,
                                        const LineProof& proof) try {
  const std::vector<Duty> duties = duties_of(theorem, line, proof.is_stepped);
  if (duties.size() != proof.derivations.size())
    return fmt::format("it needs {} derivations, and has {}", duties.size(),
                       proof.derivations.size());
  for (std::size_t i = 0; i < duties.size(); ++i) {
    if (auto flaw = flaw_in_cases(theorem, duties[i], proof.derivations[i], {})) return flaw;
  }
  require_recurrences_of(theorem, line);
  return std::nullopt;
} catch (const OutOfReach& failure) {
  return failure.reason;
}

/// A point that is a sum with a gradient in it.
bool is_gradient_step(const thm::Theorem& theorem, const thm::Node& point) {
  using enum thm::Node::Op;
  if (point.op != symbol)
    return (point.op == add || point.op == subtract) && !theorem.calls_in(point, gradient).empty();
  const thm::Symbol& let = theorem.symbols[point.target];
  return let.rule && !let.is_recurrence() && is_gradient_step(theorem, *let.rule);
}

/// An axiom is about points that are given, or that an oracle gives. To use it at the end of a
/// gradient step, and multiply out, is already a proof.
bool evaluates_after_a_step(const thm::Theorem& theorem, const thm::Assertion& line) {
  using enum thm::Node::Op;
  return std::ranges::any_of(std::array{value, gap}, [&](thm::Node::Op op) {
    return std::ranges::any_of(theorem.calls_in(line, op), [&](const thm::Node* call) {
      return is_gradient_step(theorem, call->operands[0]);
    });
  });
}

}  // namespace

const Fact& fact_named(const Window& window, const std::string& key) {
  const std::vector<Fact>& facts = window.unknowns.facts();
  const auto fact = std::ranges::find(facts, key, &Fact::key);
  if (fact == facts.end())
    throw OutOfReach{fmt::format("there is no fact '{}'", shortened(key, 120))};
  return *fact;
}

Vec vector_in(const Window& window, const Square& square) {
  const std::vector<std::string>& names = window.unknowns.vector_names();
  Vec inside;
  for (const auto& [name, coefficient] : square.terms) {
    const auto vector = std::ranges::find(names, name);
    if (vector == names.end())
      throw OutOfReach{fmt::format("there is no vector '{}'", shortened(name, 80))};
    inside.add(static_cast<int>(vector - names.begin()), defined_number(window.field, coefficient));
  }
  return inside;
}

std::optional<std::string> flaw_in(const Obligation& obligation, const Derivation& derivation) try {
  const Window& window = *obligation.window;
  if (!(sum_of(window, derivation) == obligation.goal))
    return "the weighted facts and the squares do not add up to it";
  const auto is_positive = [&](const std::string& number) {
    return !window.field.signs(number_in(window.field, number)).zero;
  };
  const auto is_strict = [&](const auto& weighted) {
    return fact_named(window, weighted.first).source.is_strict && is_positive(weighted.second);
  };
  if (obligation.is_strict && !is_positive(derivation.rest) &&
      std::ranges::none_of(derivation.weights, is_strict))
    return "nothing is left over to make it strict";
  return std::nullopt;
} catch (const OutOfReach& failure) {
  return failure.reason;
}

std::optional<std::string> flaw_in(const thm::Theorem& theorem, const Proof& proof) {
  std::size_t next = 0;
  for (int line = 0; line < std::ssize(theorem.assertions); ++line) {
    const thm::Assertion& assertion = theorem.assertions[line];
    if (assertion.is(thm::Keyword::assume)) continue;
    const auto flaw =
        next == proof.size() ? "it has no proof" : flaw_in_line(theorem, line, proof[next++]);
    if (flaw) return fmt::format("line {}: {}", assertion.line_number, *flaw);
  }
  if (next < proof.size()) return "it has proofs of more lines than the claim has";
  return std::nullopt;
}

namespace {

std::optional<std::string> axiom_that_is(const thm::Theorem& theorem, const Duty& duty) {
  const Obligation obligation(theorem, duty, Span::none, {});
  const Field& field = obligation.window->field;
  for (const Fact& fact : obligation.window->unknowns.facts()) {
    const std::optional<Exact> ratio =
        fact.is_axiom ? field.ratio_of(obligation.goal, fact.form()) : std::nullopt;
    // The triangle inequality, squared, is that of Cauchy and Schwarz, which is a proof of it.
    const bool is_rewritten = obligation.squared && fact.source.kind == Source::Kind::law;
    if (ratio && !field.signs(*ratio).negative && !is_rewritten) return fact.reason;
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::string> axiom_restated_by(const thm::Theorem& theorem) {
  if (!theorem.parts.empty()) {
    const auto restates = [](const thm::Theorem& part) {
      return axiom_restated_by(part).has_value();
    };
    return std::ranges::all_of(theorem.parts, restates) ? axiom_restated_by(theorem.parts[0])
                                                        : std::nullopt;
  }
  // To put a formula or a given subgradient into an axiom is already a proof.
  const auto gives_slope = [](const thm::Assertion& line) {
    return line.is(thm::Keyword::assume) && line.facts.back().tangent;
  };
  if (!theorem.all(thm::Symbol::Kind::formula).empty() ||
      std::ranges::any_of(theorem.assertions, gives_slope))
    return std::nullopt;
  for (int line = 0; line < std::ssize(theorem.assertions); ++line) {
    const thm::Assertion& show = theorem.assertions[line];
    if (!show.is(thm::Keyword::show) || show.has_k || show.is_iff ||
        evaluates_after_a_step(theorem, show))
      continue;
    try {
      for (const Duty& duty : duties_of(theorem, line, false)) {
        // Two axioms that meet make an equation, which neither says.
        const bool is_equation = show.facts[duty.fact].kind == thm::Fact::Kind::equal;
        if (duty.is_converse) continue;
        std::optional<std::string> axiom = axiom_that_is(theorem, duty);
        Duty converse = duty;
        converse.is_converse = true;
        if (axiom && (!is_equation || axiom == axiom_that_is(theorem, converse))) return axiom;
      }
    } catch (const OutOfReach&) {  // NOLINT(bugprone-empty-catch): then it is no axiom.
    }
  }
  return std::nullopt;
}

}  // namespace optcheck::properties::detail::windows
