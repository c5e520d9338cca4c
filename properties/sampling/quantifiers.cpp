// How a case judges what is said `for all`.

#include "properties/sampling/case.hpp"

namespace optcheck::properties::detail::thm {

namespace {

constexpr int most_steps_down = 12;
constexpr int drawn_probes = 5;
constexpr int tuples_probed = 24;

}  // namespace

template <class T>
Number<T> Case<T>::largest_excess(const Fact& fact, int k) {
  std::optional<Scalar> largest;
  values.for_each_index(fact, k, [&](const Indices& at) {
    const Scalar excess = fact.bound.empty()                ? excess_at(fact, at)
                          : prepared_.bowls.contains(&fact) ? excess_at_bottom(fact, at)
                                                            : sampled_excess(fact, at);
    if (!largest || (is_true(fact, *largest) && (excess > *largest || !is_true(fact, excess))))
      largest = excess;
  });
  values.unbind();
  return largest.value_or(-1);
}

template <class T>
Number<T> Case<T>::excess_with(const Fact& fact, const Indices& at, const Vec& u) {
  values.bind(fact.bound[0], u);
  return excess_at(fact, at);
}

template <class T>
bool Case<T>::is_within(int variable, const Vec& u) {
  const int region = symbol(variable).within;
  return region < 0 || is_met(distance_outside(region, u));
}

/// One at which the two sides are equal, whether or not it is in the region.
template <class T>
std::optional<Point<T>> Case<T>::tight_point(const Fact& fact, const Indices& at) {
  for (const Node& point : prepared_.bowls.at(&fact).points) {
    const Vec z = values.point(point, at);
    values.bind(fact.bound[0], z);
    const Scalar left = values.number(fact.left, at);
    const Scalar right = values.number(fact.right, at);
    if (left == right || is_zero(left - right)) return z;
  }
  return std::nullopt;
}

/// The smooth functions are taken by their gradients, and the rest exactly; so without those the
/// step may be ever longer. Nothing if the weights do not make the bowl convex.
template <class T>
std::optional<Point<T>> Case<T>::step_down(const Fact& fact, const Indices& at, const Vec& u,
                                           int length) {
  const Bowl& bowl = prepared_.bowls.at(&fact);
  const auto function_in = [&](const Node& call) {
    return call.is_of_term ? term_of(call.target, values.whole(call.operands.back(), at))
                           : call.target;
  };
  const Scalar a = bowl.a ? values.number(*bowl.a, at) : 0;
  const Scalar lambda = bowl.kinked ? values.number(bowl.kinked->weight, at) : 0;
  const int region = symbol(fact.bound[0]).within;
  if (clearly_less(a, 0) || lambda < 0 || (bowl.kinked && lambda == 0 && region >= 0))
    return std::nullopt;
  Scalar weights = lambda;
  Vec slope = bowl.b ? values.point(*bowl.b, at) : zero();
  for (const auto& [weight, call] : bowl.smooth) {
    const Scalar own = values.number(weight, at);
    if (own < 0) return std::nullopt;
    slope += own * slope_of(function_in(call), u);
    weights += own;
  }
  const Scalar pull = (weights == 0 ? 1 : weights) * problem_.space->curvature() /
                      Scalar::exactly(std::ldexp(1, bowl.smooth.empty() ? 12 * length : 0));
  const Scalar alpha = 1 / (pull + 2 * max(a, 0));
  const Vec v = alpha * (pull * u - slope);
  if (lambda > 0) return prox(function_in(bowl.kinked->value), alpha * lambda, v);
  return region < 0 ? v : problem_.sets[region]->project(v);
}

template <class T>
std::optional<Point<T>> Case<T>::step_from_tight_point(const Fact& fact, const Indices& at) {
  const std::optional<Vec> z =
      prepared_.bowls.contains(&fact) ? tight_point(fact, at) : std::nullopt;
  const std::optional<Vec> next = z ? step_down(fact, at, *z, 0) : std::nullopt;
  values.unbind();
  return next ? std::optional(*next - *z) : std::nullopt;
}

template <class T>
std::vector<Point<T>> Case<T>::low_points(const Fact& fact, const Indices& at) {
  const std::optional<Vec> z = tight_point(fact, at);
  std::vector<Vec> points;
  for (int length = 0; length < 2; ++length) {
    std::optional<Vec> next = step_down(fact, at,
                                        length > 0 ? points.back()
                                        : z        ? *z
                                                   : probe_for(fact.bound[0], 0),
                                        length);
    if (!next) break;
    points.push_back(*std::move(next));
  }
  return points;
}

template <class T>
Number<T> Case<T>::excess_at_bottom(const Fact& fact, const Indices& at) {
  const std::optional<Vec> z = tight_point(fact, at);
  Vec u = z ? *z : values.point(prepared_.bowls.at(&fact).points[0], at);
  for (int length = 0; length < most_steps_down; ++length) {
    const std::optional<Vec> next = step_down(fact, at, u, length);
    if (!next) break;
    Scalar moved = max_norm(*next - u);
    if (length == 0 && z && is_within(fact.bound[0], u)) return moved;
    Scalar excess = excess_with(fact, at, u = *next);
    if (is_zero(moved) || clearly_less(0, excess)) return excess;
  }
  const Certainty before = certainty;
  Scalar excess = sampled_excess(fact, at);
  certainty = std::max(before, Certainty::undecided);
  return excess;
}

template <class T>
Number<T> Case<T>::sampled_excess(const Fact& fact, const Indices& at) {
  certainty = Certainty::only_sampled;
  std::vector<std::pair<int, std::vector<Vec>>> probes;
  for (const int id : fact.bound) {
    if (symbol(id).sort != Sort::point) continue;
    std::vector<Vec>& own = probes.emplace_back(id, std::vector<Vec>()).second;
    for (int which = 0; which < drawn_probes; ++which) own.push_back(probe_for(id, which));
    for (int other = 0; other < std::ssize(theorem_.symbols); ++other) {
      const Symbol::Kind kind = symbol(other).kind;
      if (kind != Symbol::Kind::point && kind != Symbol::Kind::minimiser) continue;
      if (const Vec& x = values.template remembered<Vec>(other); is_within(id, x)) own.push_back(x);
    }
  }
  std::optional<Scalar> largest;
  const std::size_t tuples = probes.size() > 1 ? tuples_probed
                             : probes.empty()  ? 1
                                               : probes[0].second.size();
  for (std::size_t tuple = 0; tuple < tuples && (!largest || is_true(fact, *largest)); ++tuple) {
    std::size_t turn = tuple;
    for (const auto& [id, own] : probes) {
      values.bind(id, own[turn % own.size()]);
      turn += 1 + tuple / own.size();
    }
    const Scalar excess = excess_at(fact, at);
    if (!largest || excess > *largest || !is_true(fact, excess)) largest = excess;
  }
  return *largest;
}

#define OPTCHECK_INSTANTIATE(T)                                                                 \
  template Number<T> Case<T>::largest_excess(const Fact&, int);                                 \
  template std::optional<Point<T>> Case<T>::step_from_tight_point(const Fact&, const Indices&); \
  template std::vector<Point<T>> Case<T>::low_points(const Fact&, const Indices&);
OPTCHECK_INSTANTIATE(double)
OPTCHECK_INSTANTIATE(Real)
#undef OPTCHECK_INSTANTIATE

}  // namespace optcheck::properties::detail::thm
