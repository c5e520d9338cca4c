#include "properties/programs/targets.hpp"

namespace optcheck::properties::detail::thm {

namespace {

Node node_of(const Rational& value) {
  const auto literal = [](const mpz_class& whole) {
    return Node{.op = Node::Op::literal, .digits = whole.get_str()};
  };
  return {Node::Op::divide, Sort::number, {literal(value.get_num()), literal(value.get_den())}};
}

}  // namespace

bool speaks_of(const Theorem& theorem, const Assertion& line, int k) {
  if (theorem.horizon >= 0 && k == 0 && (line.is_at_last_k || !line.has_k)) return false;
  if (!line.has_k) return true;
  const int last = line.last_k ? line.last_k->whole_value(std::max(k, 1)) : k;
  return line.is_at_last_k ? k == last : k >= line.first_k && k <= last;
}

Target target_of(const Theorem& theorem, int assertion, int fact, int k) {
  const std::optional<Balance>& balance = theorem.assertions[assertion].facts[fact].balance;
  return {assertion, fact, k, balance && balance->is_needed};
}

std::vector<Target> targets_at(const Theorem& theorem, int k) {
  std::vector<Target> targets;
  for (int i = 0; i < std::ssize(theorem.assertions); ++i) {
    const Assertion& line = theorem.assertions[i];
    if (!line.is(Keyword::show) || !speaks_of(theorem, line, k)) continue;
    for (int fact = 0; fact < std::ssize(line.facts); ++fact)
      targets.push_back(target_of(theorem, i, fact, k));
  }
  return targets;
}

Theorem narrowed(Theorem theorem, const Target& target) {
  Assertion show = theorem.assertions[target.assertion];
  Fact fact = show.facts[target.fact];
  if (target.is_balanced)
    std::tie(fact.left, fact.right) = std::pair(fact.balance->left, fact.balance->right);
  fact.balance.reset();
  show.facts = {std::move(fact)};
  show.is_at_last_k = show.has_k = true;
  show.last_k = Node{.op = Node::Op::literal, .digits = std::to_string(target.k)};
  std::erase_if(theorem.assertions,
                [](const Assertion& line) { return !line.is(Keyword::assume); });
  theorem.assertions.push_back(std::move(show));
  return theorem;
}

Theorem at_numbers_of(Theorem theorem, const Program& program) {
  for (const auto& [name, value] : program.numbers) {
    Symbol& number = theorem.symbols[theorem.find(name)];
    if (number.kind == Symbol::Kind::number)
      number.limits = {{node_of(value), false, false}, {node_of(value), true, false}};
  }
  return theorem;
}

Theorem bound_as_theorem(const Theorem& theorem, const Target& target, const Program& program,
                         const Rational& bound) {
  using enum Node::Op;
  Theorem stated = narrowed(theorem, target);
  const int steps = std::max(
      target.k + (theorem.horizon < 0 ? theorem.assertions[target.assertion].ahead : 0), 1);
  if (stated.lengths) stated.lengths = {steps, steps, steps};
  Fact& fact = stated.assertions.back().facts[0];
  const Node factor =
      program.is_squared ? Node{sqrt, Sort::number, {node_of(bound)}} : node_of(bound);
  const Node larger =
      program.has_sign ? fact.right : Node{max, Sort::number, {fact.right, node_of(0)}};
  fact.kind = Fact::Kind::at_most;
  fact.right = {multiply, Sort::number, {factor, larger}};
  for (const auto& [name, value] : program.numbers) {
    const int id = stated.find(name);
    Symbol& number = stated.symbols[id];
    if (number.kind != Symbol::Kind::definition) {
      number.kind = Symbol::Kind::number;
      number.limits = {{node_of(value), false, false}, {node_of(value), true, false}};
      continue;
    }
    // R bounds the distance that it is otherwise.
    Assertion radius{.line = stated.assertions.back().line,
                     .facts = {{Fact::Kind::at_most, *number.rule, node_of(value)}}};
    radius.line.keyword = Keyword::assume;
    number.rule = node_of(value);
    stated.assertions.insert(stated.assertions.begin(), std::move(radius));
  }
  return stated;
}

bool can_meet_hypotheses(const Theorem& theorem, const Target& target) try {
  program_meeting_hypotheses(theorem, target, {});
  return true;
} catch (const UnmetHypothesis&) {
  return false;
} catch (const InputError&) {
  return true;  // It has no program, for some other reason.
}

}  // namespace optcheck::properties::detail::thm
