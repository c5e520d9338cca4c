#include "properties/programs/oracles.hpp"

#include <fmt/format.h>

#include "properties/drawing/problem.hpp"
#include "properties/language/choices.hpp"
#include "properties/programs/classes.hpp"
#include "properties/semidefinite/trace.hpp"

namespace optcheck::properties::detail::thm {

namespace {

Coefficients less(Coefficients a, const Coefficients& b, const Rational& factor = 1) {
  add_multiple(a, -factor, b);
  return a;
}

/// A matrix inequality costs two inequalities for each of its entries.
constexpr std::size_t largest_matrix_inequality = 16;

Form product_of(const Coefficients& a, const Coefficients& b) { return {.products = {{1, a, b}}}; }

}  // namespace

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

/// By elimination, x is a combination of the earlier arguments and at most one new one.
Combination Oracles::image(int matrix, bool is_adjoint, const Combination& x) {
  auto& known =
      program_.images[matrix][is_adjoint && !theorem_.symbols[matrix].traits.is_symmetric ? 1 : 0];
  Combination rest{x.of};
  Combination answer;
  for (const auto& [u, image] : known) {
    const auto& [pivot, entry] = *u.rbegin();
    const Rational share = rest.of.contains(pivot) ? Rational(rest.of.at(pivot) / entry) : 0;
    rest.add(-share, {u});
    answer.add(share, {image});
  }
  if (rest.of.empty()) return answer;
  const Combination fresh = unknown_vector(false);
  known.emplace_back(rest.of, fresh.of);
  applied_[{matrix, is_adjoint}].emplace_back(x, Combination(answer) += fresh);
  return answer += fresh;
}

/// A symmetric matrix is positive semidefinite if and only if its entries are the inner products of
/// some vectors. Those are new unknowns, and a certificate needs no other kind of multiplier.
void Oracles::state_semidefinite(const std::string& name, std::size_t side,
                                 const std::function<Form(std::size_t, std::size_t)>& entry) {
  std::vector<Combination> roots;
  int count = 0;
  for (std::size_t i = 0; i < side; ++i) {
    roots.push_back({{{program_.inequalities.vectors++, 1}}});
    for (std::size_t j = 0; j <= i; ++j) {
      for (const int sign : {1, -1}) {
        Form apart;
        apart.add(sign, inner(roots[i], roots[j]));
        apart.add(-sign, entry(i, j));
        state(fmt::format("{} {}", name, ++count), apart);
      }
    }
  }
}

/// The Hessian H of a quadratic has (H − μ)(L − H) ⪰ 0, or H − μ ⪰ 0 if there is no L; and it takes
/// each change of the point to that of the gradient (Bousselmi, Hendrickx and Glineur, 2023).
void Oracles::state_spectrum(int id) {
  const Symbol& f = theorem_.symbols[id];
  const std::vector<Sample>& samples = program_.samples[id];
  if (samples.empty() || (!f.traits.L && !f.traits.is_convex)) return;
  if (samples.size() > largest_matrix_inequality + 1) {
    program_.left_out.insert(fmt::format("that {} is quadratic, at more than {} points together",
                                         f.name, largest_matrix_inequality + 1));
    return;
  }
  const std::pair<Rational, Rational>& curvatures = program_.curvatures.at(id);
  const auto move = [&](std::size_t i) { return less(samples[i + 1].x, samples[0].x); };
  const auto change = [&](std::size_t i) { return less(*samples[i + 1].slope, *samples[0].slope); };
  state_semidefinite(f.name + ".spectrum", samples.size() - 1, [&](std::size_t i, std::size_t j) {
    Form entry;
    if (f.traits.L) {
      entry.add(-1, product_of(less(change(i), move(i), curvatures.first),
                               less(change(j), move(j), curvatures.second)));
    } else {
      entry = product_of(less(change(i), move(i), curvatures.first), move(j));
    }
    return entry;
  });
}

/// Its norm is at most M if M²⟨uᵢ, uⱼ⟩ − ⟨Auᵢ, Auⱼ⟩ is positive semidefinite, and likewise for Aᵀ.
/// That is also stated at each argument, and at the sum and the difference of any two.
void Oracles::state_matrix(int id, const std::function<Rational(const Node&)>& constant) {
  const Symbol& matrix = theorem_.symbols[id];
  const auto& images = program_.images[id];
  for (const auto& a : images[0]) {
    for (const auto& b : images[matrix.traits.is_symmetric ? 0 : 1]) {
      if (matrix.traits.is_symmetric && &b >= &a) break;
      for (const int sign : {1, -1}) {
        Form apart;
        apart.add(sign, inner({a.second}, {b.first}));
        apart.add(-sign, inner({a.first}, {b.second}));
        state(fmt::format("angle {}", ++right_angles_), apart);
      }
    }
  }
  if (!matrix.traits.M) return;
  const Rational M = program_.norms[id] = constant(*matrix.traits.M);
  int count = 0;
  const auto state_norm = [&](const Combination& u, const Combination& image) {
    Form excess = inner(image, image);
    excess.add(-M * M, inner(u, u));
    state(fmt::format("{} {}", matrix.name, ++count), excess);
  };
  for (const bool is_adjoint : {false, true}) {
    const auto& pairs = applied_[{id, is_adjoint}];
    if (pairs.size() > largest_matrix_inequality) {
      program_.left_out.insert("on the norm of " + matrix.name + ", at other vectors than these");
    } else if (pairs.size() > 1) {
      state_semidefinite(matrix.name + (is_adjoint ? "'.norm" : ".norm"), pairs.size(),
                         [&](std::size_t i, std::size_t j) {
                           Form room;
                           room.add(M * M, inner(pairs[i].first, pairs[j].first));
                           room.add(-1, inner(pairs[i].second, pairs[j].second));
                           return room;
                         });
    }
    for (const auto& a : pairs) {
      state_norm(a.first, a.second);
      for (const auto& b : std::span(pairs.data(), &a)) {
        for (const int sign : {1, -1})
          state_norm(Combination(a.first).add(sign, b.first),
                     Combination(a.second).add(sign, b.second));
      }
    }
  }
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

void Oracles::state_least_value() {
  const std::vector<int>& parts = theorem_.objective;
  const int set = theorem_.constraint;
  std::set<Coefficients> points;
  for (const int id : set >= 0 ? std::vector{set} : parts) {
    for (const Answer& answer : answers_[id]) points.insert(answer.x.of);
  }
  points.erase(origin_.of);
  int count = 0;
  for (const Coefficients& x : points) {
    const auto is_finite = [&](int id) {
      return !theorem_.symbols[id].may_be_infinite() || is_in_domain(id, x);
    };
    if (!std::ranges::all_of(parts, is_finite)) continue;
    Form fall;
    for (const int id : parts) {
      fall.add(1, value(id, origin_));
      fall.add(-1, value(id, {x}));
    }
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
