#include <fmt/format.h>
#include <fmt/ranges.h>

#include "properties/io/no_case.hpp"
#include "properties/io/spelling.hpp"
#include "properties/language/elaborate.hpp"
#include "properties/routines/routine.hpp"

namespace optcheck::properties::detail::thm {

namespace {

template <class Function>
const Function& function_called(const Term& term, std::span<const Function> known) {
  const Function* namesake = nullptr;
  std::vector<std::string> names;
  for (const Function& function : known) {
    names.push_back(function.name);
    if (function.name != term.text) continue;
    if (term.kind == Term::Kind::call && function.parameters.size() == term.operands.size())
      return function;
    namesake = &function;
  }
  if (namesake == nullptr) {
    throw Mistake{term.place, fmt::format("the library has no '{}'{}", term.text,
                                          did_you_mean(term.text, names))};
  }
  names.clear();
  for (const Parameter& parameter : namesake->parameters) names.push_back(parameter.name);
  throw Mistake{term.place, fmt::format("it is written {}({})", term.text, fmt::join(names, ", "))};
}

/// The name of a number or a sequence, or a call of one of the library's rules.
CallArgument step_rule_in(const Theorem& theorem, const Term& term, Resolver& resolver) {
  if (term.kind == Term::Kind::name) {
    if (!theorem.symbols[resolver.symbol_named(term)].is_sequence)
      return {.value = resolver.resolve(term, Sort::number)};
    const Term at_k{
        Term::Kind::element, term.text, {{.text = "k", .place = term.place}}, term.place};
    return {.value = resolver.resolve(at_k, Sort::number, "k")};
  }
  CallArgument rule{.step_rule = &function_called<StepRoutine>(term, library_step_rules())};
  for (const Term& number : term.operands)
    rule.operands.push_back({.value = resolver.resolve(number, Sort::number)});
  return rule;
}

CallArgument argument_for(const Theorem& theorem, Parameter::Role role, const Term& term,
                          Resolver& resolver) {
  using Role = Parameter::Role;
  const auto oracle = [&](Node::Op op) { return CallArgument{resolver.oracle_for(op, term)}; };
  switch (role) {
    case Role::gradient: return oracle(Node::Op::gradient);
    case Role::subgradients: return oracle(Node::Op::subgradient);
    case Role::prox: return oracle(Node::Op::prox);
    case Role::projection: return oracle(Node::Op::project);
    case Role::linear_oracle: return oracle(Node::Op::lmo);
    case Role::mirror_map: return oracle(Node::Op::mirror_step);
    case Role::point: return {.value = resolver.resolve(term, Sort::point)};
    case Role::step_rule: return step_rule_in(theorem, term, resolver);
    case Role::count:
    case Role::number:
    case Role::step:
    case Role::curvature: return {.value = resolver.resolve(term, Sort::number)};
  }
  no_case_for(role);
}

}  // namespace

void read_library_call(Theorem& theorem, const Line& line, Resolver& resolver,
                       const Routine* own_code) {
  if (theorem.library) throw Mistake{line.place, "only one sequence can come from the library"};
  const Term& term = line.terms[0];
  if (line.subject.kind == Term::Kind::name && theorem.find(line.subject.text) < 0)
    throw Mistake{line.subject.place,
                  fmt::format("the code is held to a recurrence, so '{0}' needs the lines 'let "
                              "{0}[0] = …' and 'let {0}[k+1] = …'",
                              line.subject.text)};
  LibraryCall call{resolver.symbol_named(line.subject)};
  const Symbol& sequence = theorem.symbols[call.sequence];
  if (line.subject.kind != Term::Kind::name || !sequence.is_recurrence() ||
      sequence.sort != Sort::point)
    throw Mistake{line.subject.place, "the name of a recurrence of points must stand here"};

  call.routine = &function_called<Routine>(
      term, own_code != nullptr ? std::span(own_code, 1) : std::span(library_methods()));
  for (std::size_t i = 0; i < term.operands.size(); ++i) {
    const Parameter::Role role = call.routine->parameters[i].role;
    call.arguments.push_back(argument_for(theorem, role, term.operands[i], resolver));
    if (role == Parameter::Role::point && !call.start) call.start = call.arguments.back().value;
  }
  if (!call.start)
    throw Mistake{term.place, "a method must be given the point that it starts from"};
  call.is_own_code = own_code != nullptr;
  theorem.library = std::move(call);
}

}  // namespace optcheck::properties::detail::thm
