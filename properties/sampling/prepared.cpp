#include "properties/sampling/prepared.hpp"

#include "properties/language/choices.hpp"
#include "properties/language/elaborate.hpp"

namespace optcheck::properties::detail::thm {

Prepared::Prepared(const Theorem& stated) : theorem(with_memory(stated)) {
  for (const Assertion& assertion : theorem.assertions) {
    unmet_assumptions.push_back(
        assertion.is(Keyword::assume)
            ? assertion.line.subject.place.marked("most of them fail this hypothesis")
            : "");
    has_iff = has_iff || assertion.is_iff;
    has_hypotheses = has_hypotheses || assertion.is(Keyword::assume);
  }
  for (const Symbol& symbol : theorem.symbols)
    unmet_limits.push_back(symbol.limits.empty()
                               ? ""
                               : symbol.place.marked("most of them leave this number no value"));
  if (theorem.library && theorem.library->start)
    recurrence_line = theorem.library->start->place.line();

  for (const Node::Op op : {Node::Op::subgradient, Node::Op::lmo}) {
    for (const Assertion& line : stated.assertions) {
      for (const Node* const call : stated.calls_in(line, op)) {
        if (repeats_a_let(stated, *call)) repeated_choices.insert(call->choice);
      }
    }
    if (!theorem.library) continue;
    for (const Node* const call :
         theorem.calls_in({Node::Op::symbol, Sort::point, {}, theorem.library->sequence}, op)) {
      calls_of_code.insert(call);
      choices_of_code.insert(call->choice);
    }
  }

  const std::vector<int> points = theorem.all(Symbol::Kind::point);
  if (points.empty() || theorem.objective.empty()) return;
  start = points[0];
  if (const int x = stated.find("x"); x >= 0 && stated.symbols[x].is_recurrence()) {
    const Node& first = stated.symbols[x].starts[0];
    if (std::count(points.begin(), points.end(), first.target) > 0 && first.op == Node::Op::symbol)
      start = first.target;
  }
}

}  // namespace optcheck::properties::detail::thm
