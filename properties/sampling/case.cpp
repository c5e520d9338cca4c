#include "properties/sampling/case.hpp"

#include "properties/arithmetic/scalars.hpp"
#include "properties/arithmetic/text.hpp"
#include "properties/language/letters.hpp"

namespace optcheck::properties::detail::thm {

namespace {

/// A mirror map has no gradient on the boundary, where underflow can put a long step's end.
template <class V>
V unless_on_boundary(V value) {
  if (std::isinf(value.magnitude())) throw RunEnded();
  return value;
}

}  // namespace

template <class T>
Case<T>::Case(const Prepared& prepared, Given<T>& given, Check<T>& check, int N, int K)
    : values(prepared.theorem, *this, K + 2),
      prepared_(prepared),
      theorem_(prepared.theorem),
      given_(given),
      check_(check),
      N_(N),
      K_(K),
      is_stored_(given.has(samples_field)),
      constants_{
          theorem_, [this](const Node& node, int k) { return values.number(node, {k}); }, {}},
      growth_(theorem_.symbols.size()) {
  const auto count = static_cast<int>(theorem_.symbols.size());
  constants_.settled.resize(count);
  problem_.functions.resize(count);
  problem_.sets.resize(count);
  if (is_stored_) {
    read_stored_problem<T>(
        given, constants_, [this](int id) { return values.template remembered<Vec>(id); },
        problem_);
  } else {
    draw_problem(given, constants_, K, problem_);
  }
  if (std::any_of(theorem_.symbols.begin(), theorem_.symbols.end(),
                  [](const Symbol& s) { return s.sort == Sort::point; }))
    given.note_dimension(problem_.space->n);

  for (int id = 0; id < count; ++id) {
    using enum Symbol::Kind;
    const Symbol::Kind kind = symbol(id).kind;
    if (kind == point) values.template remembered<Vec>(id);
    if (kind == constant || kind == number || kind == horizon) {
      const auto& value = values.template remembered<Scalar>(id);
      if (!symbol(id).is_sequence)
        given.describe([&] { return in_greek(symbol(id).name) + " = " + text(value); });
    }
  }
}

template <class T>
Number<T> Case<T>::apply(Node::Op op, const Scalar& a) {
  switch (op) {
    case Node::Op::square: return square(a);
    case Node::Op::sqrt: return sqrt(a);
    case Node::Op::ln: return log(a);
    case Node::Op::exp: return exp(a);
    default: return abs(a);
  }
}

/// An overflow is the library's fault only if the question was of an ordinary size.
template <class T>
void Case<T>::require_finite(const Vec& answer, const Vec& question) {
  if (answer.is_finite() || !(question.magnitude() < 1e30)) return;
  const Place& place = theorem_.block.head.place;
  check_.finite(answer, {place.source->name.c_str(), place.source->is_file ? place.line() : 0});
}

template <class T>
Number<T> Case<T>::value_of(int id, const Vec& x) {
  if (symbol(id).kind == Symbol::Kind::mirror) return problem_.map->psi(x);
  const Function<T>& f = *problem_.functions[id];
  Scalar value(f.value(x.value()), f.sizes.of_value(x));
  if (value.is_finite()) return value;
  if (!f.draw) {
    require_finite(Vec::from({value}), x);
    return value;
  }
  // Rounding alone may have put x outside the domain. A prox with almost no step is its projection.
  const T step = T(roundoff<T>()) / problem_.space->curvature().value() / 1024;
  const Vec inside(f.prox(x.value(), step), f.sizes.length);
  return is_zero(max_norm(inside - x)) ? Scalar(f.value(inside.value()), value.rounding_scale())
                                       : value;
}

template <class T>
Number<T> Case<T>::objective_at(const Vec& x) {
  Scalar sum = value_of(theorem_.objective[0], x);
  for (const int id : std::span(theorem_.objective).subspan(1)) sum += value_of(id, x);
  return sum;
}

template <class T>
Point<T> Case<T>::slope_of(int id, const Vec& x) {
  if (symbol(id).kind == Symbol::Kind::mirror) return unless_on_boundary(problem_.map->gradient(x));
  const Function<T>& f = *problem_.functions[id];
  Vec g(f.slope(x.value()), f.sizes.of_gradient(x));
  given_.note([&] {
    const std::string& name = symbol(id).name;
    return (symbol(id).traits.is_differentiable ? "∇" + name : name + '\'') + '(' + text(x) +
           ") = " + text(g);
  });
  require_finite(g, x);
  return g;
}

template <class T>
Number<T> Case<T>::measure(const Node& node, const Vec& x) {
  switch (node.op) {
    case Node::Op::norm: return norm(x);
    case Node::Op::squared_norm: return squared_norm(x);
    case Node::Op::mirror_norm: return problem_.map->norm_of(x);
    default: break;
  }
  const bool is_gap = node.op == Node::Op::gap;
  if (is_gap && !least_value_) least_value_ = objective_at(*problem_.x_star);
  Scalar value = is_gap ? objective_at(x) - *least_value_ : value_of(node.target, x);
  given_.note([&] {
    return (is_gap ? "gap" : symbol(node.target).name) + '(' + text(x) + ") = " + text(value);
  });
  return value;
}

template <class T>
Number<T> Case<T>::measure(const Node& node, const Vec& x, const Vec& y) {
  if (node.op == Node::Op::dot) return dot(x, y);
  if (node.op == Node::Op::squared_distance) return squared_distance(x, y);
  if (symbol(node.target).kind == Symbol::Kind::mirror)
    return unless_on_boundary(problem_.map->V(x, y));
  const Node value{Node::Op::value, Sort::number, {}, node.target};
  Scalar difference = measure(value, x);
  difference -= measure(value, y);
  return difference - dot(slope_of(node.target, y), x - y);
}

template <class T>
Point<T> Case<T>::ask(const Node& node, const Vec& x) {
  if (node.op == Node::Op::gradient || node.op == Node::Op::subgradient)
    return slope_of(node.target, x);
  if (node.op == Node::Op::other_subgradient) {
    if (!other_direction_) other_direction_ = given_.vector("other subgradient", x.dimension());
    const Function<T>& f = *problem_.functions[node.target];
    return {f.extreme(x.value(), other_direction_->value()), f.sizes.of_gradient(x)};
  }
  const Set<T>& set = *problem_.sets[node.target];
  Vec answer = node.op == Node::Op::project ? set.project(x) : set.minimise_linear(x);
  require_finite(answer, x);
  return answer;
}

template <class T>
Point<T> Case<T>::prox(int id, const Scalar& alpha, const Vec& v) {
  const Function<T>& r = *problem_.functions[id];
  Vector<T> answer = r.prox(v.value(), alpha.value());
  const Size<T> size = 2 * v.rounding_scale() + largest_magnitude(answer) + r.sizes.length;
  Vec p(std::move(answer), size);
  given_.note([&] {
    return "prox(" + symbol(id).name + ", " + text(alpha) + ", " + text(v) + ") = " + text(p);
  });
  if (alpha.magnitude() < 1e30) require_finite(p, v);
  return p;
}

template <class T>
Point<T> Case<T>::mirror_step(const Scalar& gamma, const Vec& x, const Vec& g) {
  Vec next = problem_.map->step(x, g, gamma);
  if (gamma.magnitude() < 1e30) require_finite(next, g);
  return next;
}

template <class T>
Number<T> Case<T>::distance_outside(int region, const Vec& x) {
  if (symbol(region).kind == Symbol::Kind::function) return value_of(region, x).is_finite() ? 0 : 1;
  return problem_.sets[symbol(region).kind == Symbol::Kind::set ? region : symbol(region).within]
      ->distance_outside(x);
}

/// To first order a size doubles with each step of a recurrence, though the errors of a stable one
/// only add up. So they are taken to. Where that is too little, the case goes to more digits.
template <class T>
template <class V>
void Case<T>::defined(int id, int index, V& value) {
  const Symbol& sequence = symbol(id);
  if (sequence.name.empty()) return;
  if (sequence.is_recurrence()) {
    Growth& growth = growth_[id];
    growth.largest = std::max(growth.largest, value.magnitude());
    if (index <= std::ssize(sequence.starts))
      growth.first_step = std::max(growth.first_step, value.rounding_scale());
    const Size<T> most = (index + 1) * (growth.largest + growth.first_step);
    if (!(value.rounding_scale() <= most)) value = V(value.value(), most);
  }
  given_.note([&] {
    return in_greek(sequence.name) +
           (sequence.is_sequence ? '[' + std::to_string(index) + ']' : "") + " = " + text(value);
  });
}

#define OPTCHECK_INSTANTIATE(HERE, T)                                                              \
  HERE template Case<T>::Case(const Prepared&, Given<T>&, Check<T>&, int, int);                    \
  HERE template Number<T> Case<T>::apply(Node::Op, const Number<T>&);                              \
  HERE template Point<T> Case<T>::slope_of(int, const Point<T>&);                                  \
  HERE template Number<T> Case<T>::measure(const Node&, const Point<T>&);                          \
  HERE template Number<T> Case<T>::measure(const Node&, const Point<T>&, const Point<T>&);         \
  HERE template Point<T> Case<T>::ask(const Node&, const Point<T>&);                               \
  HERE template Point<T> Case<T>::prox(int, const Number<T>&, const Point<T>&);                    \
  HERE template Point<T> Case<T>::mirror_step(const Number<T>&, const Point<T>&, const Point<T>&); \
  HERE template Number<T> Case<T>::distance_outside(int, const Point<T>&);                         \
  HERE template void Case<T>::defined(int, int, Number<T>&);                                       \
  HERE template void Case<T>::defined(int, int, Point<T>&);
OPTCHECK_INSTANTIATE(OPTCHECK_FOR_DOUBLE, double)
#ifndef OPTCHECK_DOUBLE_ONLY
OPTCHECK_INSTANTIATE(, Real)
#endif
#undef OPTCHECK_INSTANTIATE

}  // namespace optcheck::properties::detail::thm
