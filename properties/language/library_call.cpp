#include <fmt/format.h>

#include "properties/io/spelling.hpp"
#include "properties/language/elaborate.hpp"

namespace optcheck::properties::detail::thm {

namespace {

/// A member of Implementation, with its arguments as it is written. Their names tell their kinds.
struct Callable {
  std::string_view name;
  std::vector<std::string_view> parameters;
};

const std::vector<Callable>& library_methods() {
  static const std::vector<Callable> all{{"proximal_gradient", {"f", "r", "x0", "alpha"}},
                                         {"fista", {"f", "r", "x0", "L"}},
                                         {"fista_simple", {"f", "r", "x0", "L"}},
                                         {"fista_strong", {"f", "r", "x0", "L", "mu"}},
                                         {"subgradient_method", {"h", "x0", "steps"}},
                                         {"subgradient_method", {"h", "x0", "steps", "C"}},
                                         {"frank_wolfe", {"f", "bounded C", "x0"}},
                                         {"mirror_descent", {"f", "psi", "x0", "gamma"}},
                                         {"mirror_subgradient", {"h", "psi", "x0", "gamma"}}};
  return all;
}

const std::vector<Callable>& library_step_rules() {
  static const std::vector<Callable> all{
      {"constant_step", {"alpha"}},        {"optimal_constant_step", {"R", "G", "N"}},
      {"constant_length_step", {"gamma"}}, {"square_summable_step", {"c", "p"}},
      {"diminishing_step", {"R", "G"}},    {"strongly_convex_step", {"mu"}}};
  return all;
}

const Callable& callable_for(const Term& term, const std::vector<Callable>& known) {
  const Callable* namesake = nullptr;
  std::vector<std::string> names;
  for (const Callable& callable : known) {
    names.emplace_back(callable.name);
    if (callable.name != term.text) continue;
    if (term.kind == Term::Kind::call && callable.parameters.size() == term.operands.size())
      return callable;
    namesake = &callable;
  }
  if (namesake == nullptr) {
    throw Mistake{term.place, fmt::format("the library has no '{}'{}", term.text,
                                          did_you_mean(term.text, names))};
  }
  throw Mistake{term.place, fmt::format("it is written {}({})", term.text,
                                        fmt::join(namesake->parameters, ", "))};
}

std::optional<Node::Op> oracle_asked_of(std::string_view parameter) {
  using enum Node::Op;
  if (parameter == "f") return gradient;
  if (parameter == "h") return subgradient;
  if (parameter == "r") return prox;
  if (parameter == "C") return project;
  if (parameter == "bounded C") return lmo;
  if (parameter == "psi") return mirror_step;
  return std::nullopt;
}

Node steps_named(const Term& name, Resolver& resolver) {
  const Term at_k{Term::Kind::element, name.text, {{.text = "k", .place = name.place}}, name.place};
  return resolver.resolve(at_k, Sort::number, "k");
}

}  // namespace

void read_library_call(Theorem& theorem, const Line& line, Resolver& resolver) {
  if (theorem.library) throw Mistake{line.place, "only one sequence can come from the library"};
  const Term& term = line.terms[0];
  LibraryCall call{resolver.symbol_named(line.subject), term.text};
  const Symbol& sequence = theorem.symbols[call.sequence];
  if (line.subject.kind != Term::Kind::name || !sequence.is_recurrence() ||
      sequence.sort != Sort::point)
    throw Mistake{line.subject.place, "the name of a recurrence of points must stand here"};

  const Callable& method = callable_for(term, library_methods());
  for (std::size_t i = 0; i < term.operands.size(); ++i) {
    const Term& argument = term.operands[i];
    const std::string_view parameter = method.parameters[i];
    if (const auto op = oracle_asked_of(parameter)) {
      call.oracles.push_back(resolver.oracle_for(*op, argument));
    } else if (parameter == "x0") {
      call.start = resolver.resolve(argument, Sort::point);
    } else if (parameter != "steps") {
      call.numbers.push_back(resolver.resolve(argument, Sort::number));
    } else if (argument.kind == Term::Kind::name) {
      call.steps = steps_named(argument, resolver);
    } else {
      call.step_rule = callable_for(argument, library_step_rules()).name;
      for (const Term& number : argument.operands)
        call.numbers.push_back(resolver.resolve(number, Sort::number));
    }
  }
  theorem.library = std::move(call);
}

}  // namespace optcheck::properties::detail::thm
