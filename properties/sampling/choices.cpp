// How a case answers `subgrad` and `lmo`, which may have several answers or none.

#include "properties/arithmetic/scalars.hpp"
#include "properties/arithmetic/text.hpp"
#include "properties/sampling/case.hpp"

namespace optcheck::properties::detail::thm {

template <class T>
Point<T> Case<T>::chosen(const Node& call, const Vec& question) {
  std::optional<Vec> earlier;
  if constexpr (!std::is_same_v<T, double>) earlier = as_asked_before(call, question);
  const Vec& x = earlier ? *earlier : question;
  const Vec* const direction = call.choice == common_choice ? nullptr : direction_for(call.choice);
  if (call.op == Node::Op::lmo) {
    const Set<T>& set = *problem_.sets[call.target];
    Vec answer = direction == nullptr ? set.minimise_linear(x) : lowest_towards(set, x, *direction);
    require_finite(answer, x);
    return answer;
  }
  if (!is_finite_everywhere(call.target)) return subgradient_by_prox(call.target, x);
  if (direction == nullptr) return slope_of(call.target, x);
  const Function<T>& f = *problem_.functions[call.target];
  return {f.extreme(x.value(), direction->value()), f.sizes.of_gradient(x)};
}

/// At a kink or a tie the answer jumps, so more digits would not mend it if one point were reached
/// by two roundings. Points that differ only by rounding are therefore asked as the first of them.
/// The library's code asks its own questions, so those come first and stay as they are.
template <class T>
Point<T> Case<T>::as_asked_before(const Node& call, const Vec& question) {
  constexpr int most_compared = 32;
  const bool is_of_code = prepared_.calls_of_code.contains(&call);
  if (!is_of_code && !prepared_.calls_of_code.empty()) {
    const int id = theorem_.library->sequence;
    try {
      while (steps_rehearsed_ < values.template terms_known<Vec>(id))
        values.template by_definition<Vec>(id, ++steps_rehearsed_);
    } catch (const RunEnded&) {  // NOLINT(bugprone-empty-catch): the code asks nothing more.
    }
  }
  const int n = question.dimension();
  long double key = 0;
  for (int i = 0; i < n; ++i) key += approximate(question.value()[i]) * (1 + 1.0L * i / n);
  if (!std::isfinite(key)) return question;
  const long double reach =
      n * (1e-14L * question.magnitude() + 1e6L * roundoff<T>() * question.rounding_scale());
  auto known = questions_.upper_bound(key + reach);
  for (int i = 0; i < most_compared && !is_of_code && known != questions_.begin(); ++i) {
    if ((--known)->first < key - reach) break;
    if (is_zero(max_norm(known->second - question)))
      return {known->second.value(),
              std::max(known->second.rounding_scale(), question.rounding_scale())};
  }
  questions_.emplace(key, question);
  return question;
}

/// What a `let` that makes its own choice leans towards. Null if it takes the usual answer.
template <class T>
const Point<T>* Case<T>::direction_for(int choice) {
  const auto drawn = [&](const std::string& field) {
    if (!directions_.contains(field)) directions_[field] = given_.vector(field, problem_.space->n);
    return &directions_.at(field);
  };
  if (prepared_.choices_of_code.contains(choice)) return nullptr;
  if (const Vec* const own = drawn(symbol(choice).name + ".leaning"); own->nonzeros() > 0)
    return own;
  return prepared_.repeated_choices.contains(choice) ? drawn("other subgradient") : nullptr;
}

/// (x − prox(x))/ε tends to the shortest subgradient. The library's operators have one wherever
/// they are finite, and at ε = √epsilon it is right to half the digits, as its size says.
template <class T>
Point<T> Case<T>::subgradient_by_prox(int id, const Vec& x) {
  if (!value_of(id, x).is_finite()) throw RunEnded{.lacks_subgradient = true};
  const Function<T>& r = *problem_.functions[id];
  const Scalar step = Scalar::of(T(std::sqrt(roundoff<T>()))) / problem_.space->curvature();
  Vec g = (x - Vec(r.prox(x.value(), step.value()),
                   r.sizes.length + problem_.space->length.magnitude())) /
          step;
  given_.note([&] { return symbol(id).name + "'(" + text(x) + ") = " + text(g); });
  return g;
}

/// The answer for g, tilted a little, if that is an answer for g too.
template <class T>
Point<T> Case<T>::lowest_towards(const Set<T>& set, const Vec& g, const Vec& direction) const {
  Vec usual = set.minimise_linear(g);
  const Scalar tilt = g.nonzeros() == 0 ? 1 : max_norm(g) / 4096;
  Vec other = set.minimise_linear(g - tilt * direction);
  return dot(g, other) <= dot(g, usual) ? other : usual;
}

OPTCHECK_FOR_DOUBLE template Point<double> Case<double>::chosen(const Node&, const Point<double>&);
#ifndef OPTCHECK_DOUBLE_ONLY
template Point<Real> Case<Real>::chosen(const Node&, const Point<Real>&);
#endif

}  // namespace optcheck::properties::detail::thm
