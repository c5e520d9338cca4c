#include "properties/programs/oracles.hpp"

#include <fmt/format.h>

#include "properties/drawing/problem.hpp"
#include "properties/language/choices.hpp"
#include "properties/programs/classes.hpp"
#include "properties/semidefinite/trace.hpp"

namespace optcheck::properties::detail::thm {

Coefficients Oracles::less(Coefficients a, const Coefficients& b, const Rational& factor) {
  add_multiple(a, -factor, b);
  return a;
}

Form Oracles::product_of(const Coefficients& a, const Coefficients& b) {
  return {.products = {{1, a, b}}};
}

Oracles::Oracles(const Theorem& theorem, Program& program)
    : theorem_(theorem),
      program_(program),
      origin_(unknown_vector(false)),
      is_origin_taken_(!theorem.objective.empty()) {
  std::vector<int> parts = theorem.objective;
  if (theorem.constraint >= 0) parts.push_back(theorem.constraint);
  Combination sum = theorem.goal == Goal::fixed_point ? -origin_ : Combination();
  for (const int id : parts) {
    const Combination slope = id == parts.back() ? -sum : unknown_vector(false);
    sum += slope;
    add(id, {origin_, slope, theorem.symbols[id].traits.is_differentiable, {}, 0, true});
    put_in_domain(id, origin_);
  }
}

Combination Oracles::unknown_vector(bool is_small) {
  if (program_.inequalities.vectors > most_calls + 10)
    throw NotLinear{
        fmt::format("it calls its oracles more than {} times, which is the limit", most_calls)};
  is_small_.push_back(is_small);
  return {{{program_.inequalities.vectors++, 1}}};
}

Form Oracles::unknown_scalar() { return {.scalars = {{program_.inequalities.scalars++, 1}}}; }

bool Oracles::is_small(Combination difference, const Combination& subtrahend) const {
  difference -= subtrahend;
  return std::all_of(difference.of.begin(), difference.of.end(),
                     [&](const auto& entry) { return is_small_[entry.first]; });
}

/// A long combination gets a name, which keeps the matrix of each inequality of low rank.
Coefficients Oracles::named(const Combination& vector) {
  if (vector.of.size() <= 1) return vector.of;
  std::vector<Coefficients>& named = program_.inequalities.named;
  const auto [entry, is_new] = names_.try_emplace(vector.of, named.size());
  if (is_new) named.push_back(vector.of);
  return {{-1 - entry->second, 1}};
}

Form Oracles::inner(const Combination& u, const Combination& v) {
  const Coefficients left = named(u);
  return u.of.empty() || v.of.empty() ? Form() : product_of(left, named(v));
}

Combination Oracles::any_point() {
  return std::exchange(is_origin_taken_, true) ? unknown_vector(true) += origin_ : origin_;
}

const Sample& Oracles::add(int id, Answer answer) {
  std::vector<Sample>& samples = program_.samples[id];
  std::vector<Answer>& answers = answers_[id];
  // Points are measured from the origin, which cancels in each inequality of a class.
  Sample sample{named(Combination(answer.x) -= origin_), Coefficients(), {}};
  const bool is_function = theorem_.symbols[id].kind == Symbol::Kind::function;
  if (is_function) sample.value = unknown_scalar();
  if (is_function && answer.twin < answers.size()) {
    const Sample& twin = samples[answer.twin];
    sample.slope =
        less(*twin.slope, named(Combination(answer.slope) -= answers[answer.twin].slope), -1);
    sample.value.add(1, twin.value);
    sample.value.add(1, product_of(*twin.slope, less(sample.x, twin.x)));
  } else {
    sample.slope = named(answer.slope);
  }
  answers.push_back(std::move(answer));
  return samples.emplace_back(std::move(sample));
}

const Sample& Oracles::sample_at(int function, const Combination& x, bool needs_slope,
                                 const Node* call) {
  std::vector<Answer>& answers = answers_[function];
  const int choice = call == nullptr ? common_choice : call->choice;
  const bool needs_its_own = call != nullptr && repeats_a_let(theorem_, *call);
  std::size_t twin = answers.size();
  for (std::size_t i = answers.size(); i-- > 0;) {
    Answer& known = answers[i];
    const bool has_slope =
        known.is_asked && (known.choice ? known.choice == choice : !needs_its_own);
    if (known.x.of == x.of && (!needs_slope || has_slope)) {
      if (needs_slope) known.choice = choice;
      return program_.samples[function][i];
    }
    if (is_small(x, known.x)) twin = known.twin;
  }
  const bool has_twin = twin < answers.size();
  Combination slope = unknown_vector(has_twin);
  if (has_twin) slope += answers[twin].slope;
  return add(function, {x, slope, true, needs_slope ? std::optional(choice) : std::nullopt, twin});
}

Combination Oracles::slope(int function, const Combination& x, const Node* call) {
  put_in_domain(function, x);
  const Sample& sample = sample_at(function, x, true, call);
  return answers_[function][&sample - program_.samples[function].data()].slope;
}

/// The new unknown is the point itself, so that later points do not grow ever longer.
Combination Oracles::prox(int id, const Rational& alpha, const Combination& v) {
  const auto [known, is_new] = proxes_.try_emplace({id, alpha, v.of});
  if (!is_new) return known->second;
  const std::vector<Answer>& answers = answers_[id];
  const auto is_twin = [&](const Answer& other) {
    return !theorem_.objective.empty() ||
           is_small(Combination(v).add(-alpha, other.slope), other.x);
  };
  const auto twin = std::find_if(answers.begin(), answers.end(), is_twin);
  Combination p = unknown_vector(twin != answers.end());
  p += twin != answers.end() ? twin->x : origin_;
  const Combination slope = Combination().add(1 / alpha, Combination(v) -= p);
  add(id, {p,
           slope,
           theorem_.symbols[id].traits.is_differentiable,
           {},
           twin != answers.end() ? twin->twin : answers.size(),
           true});
  put_in_domain(id, p);
  return known->second = p;
}

Combination Oracles::lmo(const Node& call, const Combination& g) {
  const int set = call.target;
  const auto [known, is_new] = vertices_.try_emplace({set, call.choice, g.of});
  if (!is_new) return known->second;
  known->second = unknown_vector(true) += origin_;
  add(set, {known->second, -g, false, {}, 0});
  return known->second;
}

void Oracles::put_slope(int function, const Combination& x, const Combination& g) {
  const Form value = sample_at(function, x, false).value;
  add(function, {x, g, false, {}, answers_[function].size(), true});
  program_.samples[function].back().value = value;
  put_in_domain(function, x);
}

Combination Oracles::line_search(int function, const Combination& x, const Combination& d) {
  Combination p = any_point();
  const Combination g = slope(function, p);
  state_orthogonal(g, d);
  state_orthogonal(g, Combination(p) -= x);
  Form rise = value(function, p);
  rise.add(-1, value(function, x));
  if (!theorem_.symbols[function].traits.is_convex)
    state(fmt::format("descent {}", right_angles_), rise);
  return p;
}

void Oracles::state_orthogonal(const Combination& u, const Combination& v) {
  if (u.of.empty() || v.of.empty()) return;
  state(fmt::format("angle {}", ++right_angles_), inner(u, v));
  state(fmt::format("angle {}", ++right_angles_), inner(-u, v));
}

void Oracles::put_in(int region, const Combination& x) {
  if (theorem_.symbols[region].kind != Symbol::Kind::set) return put_in_domain(region, x);
  add(region, {x, {}, false, {}, 0});
}

void Oracles::state(const std::string& name, Form form, bool is_among_twins) {
  if (form.constant != 0) {
    if (!program_.unit) {
      Form unit = unknown_scalar();
      program_.unit = unit.scalars.begin()->first;
      unit.scalars.begin()->second = -1;
      state("unit", unit);
    }
    form.scalars[*program_.unit] = std::exchange(form.constant, 0);
  }
  program_.inequalities.at_most_zero[name] = std::move(form);
  if (is_among_twins) program_.among_twins.insert(name);
}

/// It is enough that x is a convex combination of members. Each of those has a last unknown of its
/// own, as a rule, which gives its weight.
bool Oracles::is_known_member(int set, const Coefficients& x) {
  std::map<int, Coefficients> by_last;
  for (const Answer& member : answers_[set]) {
    if (member.x.of == x) return true;
    const Coefficients move = less(member.x.of, origin_.of);
    if (!move.empty()) by_last.try_emplace(move.rbegin()->first, move);
  }
  Rational weights;
  for (Coefficients rest = less(x, origin_.of); !rest.empty();) {
    const auto member = by_last.find(rest.rbegin()->first);
    if (member == by_last.end()) return false;
    const Rational weight = rest.rbegin()->second / member->second.rbegin()->second;
    if (weight < 0 || (weights += weight) > 1) return false;
    add_multiple(rest, -weight, member->second);
  }
  return true;
}

/// Of a smooth sum, a gradient step from there would end lower by ‖∇‖²/(2L), and still not below
/// x*.
void Oracles::state_least_value(const std::function<Rational(const Node&)>& constant) {
  const std::vector<int>& parts = theorem_.objective;
  const int set = theorem_.constraint;
  const auto is_smooth = [&](int id) {
    const Class& traits = theorem_.symbols[id].traits;
    return traits.L && traits.is_differentiable;
  };
  const bool has_step = set < 0 && parts.size() > 1 && std::ranges::all_of(parts, is_smooth);
  std::set<Coefficients> points;
  for (const auto& [id, answers] : answers_) {
    if (id != set && std::ranges::count(parts, id) == 0) continue;
    for (const Answer& answer : answers) points.insert(answer.x.of);
  }
  points.erase(origin_.of);
  int count = 0;
  for (const Coefficients& x : points) {
    const auto is_finite = [&](int id) {
      return !theorem_.symbols[id].may_be_infinite() || is_in_domain(id, x);
    };
    if (!std::ranges::all_of(parts, is_finite) || (set >= 0 && !is_known_member(set, x))) continue;
    Form fall;
    Combination gradient;
    Rational L;
    for (const int id : parts) {
      fall.add(1, value(id, origin_));
      fall.add(-1, value(id, {x}));
      if (!has_step) continue;
      gradient += slope(id, {x});
      L += constant(*theorem_.symbols[id].traits.L);
    }
    if (L > 0) fall.add(1 / (2 * L), inner(gradient, gradient));
    state(fmt::format("lowest {}", ++count), fall);
  }
}

/// One that is not convex has μ = −L.
void Oracles::find_curvatures(int id, const std::function<Rational(const Node&)>& constant) {
  const Class& traits = theorem_.symbols[id].traits;
  const Rational L = traits.L ? constant(*traits.L) : unknown_curvature;
  const Rational mu = traits.mu                                       ? constant(*traits.mu)
                      : traits.is_convex || !traits.is_differentiable ? Rational(0)
                                                                      : -L;
  if (L <= 0 || (traits.mu && mu < 0) || (traits.G && constant(*traits.G) <= 0))
    throw NotLinear{"the constant of a class is not positive"};
  if (traits.L && mu >= L) throw NotLinear{"for a program, mu must be below L"};
  program_.curvatures[id] = {mu, L};
}

/// "C i j" says that the j-th answer's normal points away from the i-th point.
void Oracles::state_normals(int set) {
  const std::vector<Sample>& samples = program_.samples[set];
  for (std::size_t j = 0; j < samples.size(); ++j) {
    for (std::size_t i = 0; i < samples.size() && !samples[j].slope->empty(); ++i) {
      if (const Coefficients move = less(samples[i].x, samples[j].x); !move.empty())
        state(fmt::format("{} {} {}", theorem_.symbols[set].name, i, j),
              product_of(*samples[j].slope, move), answers_[set][i].twin == answers_[set][j].twin);
    }
  }
}

void Oracles::state_axioms_of(int id, const std::function<Rational(const Node&)>& constant) {
  const std::vector<Answer>& answers = answers_[id];
  const auto is_exact = [&](int i) {
    return !theorem_.symbols[id].may_be_infinite() || answers[i].is_implied || answers[i].choice;
  };
  const auto state_of = [&](const std::string& name, Form form, std::span<const int> points) {
    const auto is_twin = [&](int i) { return answers[i].twin == answers[points[0]].twin; };
    state(name, std::move(form), std::ranges::all_of(points, is_twin));
  };
  program_.left_out.merge(
      state_axioms(theorem_, id, {program_.samples[id], origin_.of, is_exact, state_of}, constant));
}

void Oracles::state_classes(const std::function<Rational(const Node&)>& constant) {
  if (theorem_.minimises_nonconvex()) state_least_value(constant);

  for (const int id : theorem_.all(Symbol::Kind::function)) {
    find_curvatures(id, constant);
    state_axioms_of(id, constant);
    if (theorem_.symbols[id].traits.is_quadratic) state_spectrum(id);
  }
  for (const int id : theorem_.all(Symbol::Kind::matrix)) {
    if (!theorem_.symbols[id].is_sequence) state_matrix(id, constant);
  }
  for (const int id : theorem_.all(Symbol::Kind::set)) {
    state_normals(id);
    state_axioms_of(id, constant);
  }
}

}  // namespace optcheck::properties::detail::thm
