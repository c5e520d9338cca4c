// The points at which a window takes what is said `for all`: those at which its functions have been
// asked, and those that a `let` names.

#include <fmt/format.h>

#include "properties/language/axioms.hpp"
#include "properties/windows/window.hpp"

namespace optcheck::properties::detail::windows {

namespace {

constexpr std::size_t most_instances = 64;

/// Those that ask a function at a variable itself; or at that one, if it is given.
std::vector<const thm::Node*> calls_at(const thm::Fact& fact, int variable = -1) {
  std::vector<const thm::Node*> calls;
  const auto note = [&](const thm::Node& call) {
    using enum thm::Node::Op;
    const auto is_it = [&](const thm::Node& x) {
      return x.op == bound_variable && (variable < 0 || x.target == variable);
    };
    const bool asks = call.op == gap || call.op == value || call.op == gradient ||
                      call.op == subgradient || call.op == bregman || call.op == hessian;
    if (asks && std::ranges::any_of(call.operands, is_it)) calls.push_back(&call);
    return false;
  };
  fact.left.any(note);
  fact.right.any(note);
  return calls;
}

}  // namespace

/// A subgradient that is given is a slope like any other, so it needs no instances.
void Window::take_general(const General& general) {
  const auto& tangent = general.fact->tangent;
  if (!tangent) return generals_.push_back(general);
  const int f = subject_of(tangent->first, general.at);
  const Named x = named(tangent->first.operands[0], general.at);
  const Named g = named(tangent->second, general.at);
  if (symbol(f).traits.is_differentiable) {
    equations_.emplace_back(
        Named{unknowns.slope(f, x) - g.vector,
              fmt::format("grad({}, {}) - ({})", symbol(f).name, x.name, g.name)},
        general.reason,
        Source{Source::Kind::product_with_zero,
               {},
               {words.slope(unknowns.subject(f), *x.term), *g.term}});
  } else {
    unknowns.note_slope(f, x, g);
  }
  taken.back().tangent = unknowns.source(f, "tangent", {*x.term, *g.term});
}

/// What places points, or makes new ones, comes first.
void Window::take_instances() {
  const auto rank = [](const General& general) {
    return general.fact->kind == thm::Fact::Kind::member ? 0
           : calls_at(*general.fact).empty()             ? 1
                                                         : 2;
  };
  std::stable_sort(generals_.begin(), generals_.end(),
                   [&](const General& a, const General& b) { return rank(a) < rank(b); });
  std::set<std::pair<int, bool>> integrated;
  for (const General& general : generals_) {
    const std::vector<const thm::Node*> calls = calls_at(*general.fact);
    const auto is_of_slopes = [](const thm::Node* call) {
      return call->op == thm::Node::Op::gradient || call->op == thm::Node::Op::hessian;
    };
    if (general.fact->bound.size() == 2 && !calls.empty() &&
        std::ranges::all_of(calls, is_of_slopes))
      integrated.emplace(subject_of(*calls[0], general.at), calls[0]->op == thm::Node::Op::hessian);
  }
  for (const auto& [function, has_hessian] : integrated) {
    if (symbol(function).kind == thm::Symbol::Kind::function)
      unknowns.take_mean_values(function, has_hessian);
  }
  for (const General& general : generals_) take_instances_of(general);
}

void Window::take_instances_of(const General& general) try {
  const std::vector<int>& variables = general.fact->bound;
  if (std::ranges::any_of(variables, [&](int id) { return symbol(id).sort != thm::Sort::point; }))
    return;
  for (const thm::Node* const call : calls_at(*general.fact)) {
    if (call->op != thm::Node::Op::hessian || variables.size() != 2) continue;
    const bool is_point_first = call->operands[0].target == variables[0];
    for (const auto& [x, v] : unknowns.hessians_of(subject_of(*call, general.at)))
      take_instance(general, is_point_first ? std::vector{x, v} : std::vector{v, x});
    return;
  }
  std::vector<std::vector<Named>> tuples(1);
  for (const int variable : variables) {
    std::vector<std::vector<Named>> longer;
    for (const Named& value : candidates_for(general, variable)) {
      for (const std::vector<Named>& tuple : tuples) {
        if (longer.size() < most_instances) longer.emplace_back(tuple).push_back(value);
      }
    }
    tuples = std::move(longer);
  }
  for (const std::vector<Named>& values : tuples) take_instance(general, values);
} catch (const OutOfReach&) {  // NOLINT(bugprone-empty-catch): it is sound to know less.
}

std::vector<Named> Window::candidates_for(const General& general, int variable) {
  const int region = symbol(variable).within;
  std::vector<Named> all;
  const auto add = [&](const Named& x) {
    const bool is_within =
        region < 0 || unknowns.is_in(region, x.vector) ||
        (symbol(region).kind == thm::Symbol::Kind::function && !symbol(region).may_be_infinite());
    if (is_within && std::ranges::count(all, x.vector, &Named::vector) == 0) all.push_back(x);
  };
  const auto add_sites = [&](int function) {
    for (const Site& site : unknowns.sites_of(function)) add(site.x);
  };
  const std::vector<const thm::Node*> calls = calls_at(*general.fact, variable);
  for (const thm::Node* const call : calls)
    add_sites(call->op == thm::Node::Op::gap ? theorem_.objective[0]
                                             : subject_of(*call, general.at));
  for (int id = 0; id < std::ssize(theorem_.symbols); ++id) {
    const thm::Symbol& point = symbol(id);
    const bool is_met = point.kind != thm::Symbol::Kind::bound || points_.contains({id, {}});
    if (point.sort != thm::Sort::point || point.is_sequence || !is_met ||
        (!point.rule && !calls.empty()))
      continue;
    try {
      const Vec x = term<Vec>(id, {});
      add({x, point.name});
    } catch (const OutOfReach&) {  // NOLINT(bugprone-empty-catch): it is no candidate.
    }
  }
  if (!calls.empty()) return all;
  for (const int function : unknowns.subjects(thm::Symbol::Kind::function)) add_sites(function);
  if (region >= 0) std::ranges::for_each(unknowns.members_of(region), add);
  for (const auto& [term, x] : std::map(points_)) {
    if (symbol(term.first).is_sequence)
      add({x, fmt::format("{}[{}]", symbol(term.first).name, text_of(term.second, k_name()))});
  }
  // What is linear in its one variable is worth taking a step away from each point too.
  const std::vector<Named> plain = all;
  for (const Named& x :
       general.fact->bound.size() == 1 && plain.size() < 6 ? plain : std::vector<Named>()) {
    for (const Named& y : plain) {
      if (!general.fact->left.any(
              [](const thm::Node& part) { return part.op == thm::Node::Op::prox; }))
        add({x.vector - y.vector, fmt::format("{} - ({})", x.name, y.name)});
    }
  }
  return all;
}

void Window::take_instance(const General& general, const std::vector<Named>& values) {
  for (std::size_t i = 0; i < values.size(); ++i) bound_[general.fact->bound[i]] = values[i];
  take(*general.fact, general.at, general.reason, general.ground);
  bound_.clear();
}

}  // namespace optcheck::properties::detail::windows
