#include "properties/prover/weights.hpp"

#include <cmath>

namespace optcheck::properties::detail::prover {

namespace {

using kernel::Exact;
using kernel::Form;
using kernel::Monomial;
using kernel::Polynomial;
using kernel::Vec;

constexpr int most_guesses = 80;

int length_of(const Exact& number) {
  return number.numerator().length() + number.denominator().length();
}

Polynomial derivative(const Polynomial& p, int variable) {
  const std::vector<Polynomial> parts = p.coefficients(variable);
  Polynomial sum;
  for (int i = static_cast<int>(parts.size()) - 1; i > 0; --i)
    sum = sum * Polynomial::variable(variable) + Polynomial(i) * parts[i];
  return sum;
}

/// The weights must make the scalars cancel, and a vector with no square vanish. One that is still
/// free then is tried where it makes a pivot, a minor or a weight 0, or largest.
class WeightSearch {
 public:
  WeightSearch(const tactics::Field& field, const std::vector<int>& unknowns,
               const std::vector<Values>& samples, const Values& guide,
               const Strictness& strictness, Budget& budget)
      : field_(field),
        unknowns_(unknowns),
        samples_(samples),
        guide_(guide),
        strictness_(strictness),
        budget_(budget) {}

  /// `rest` is the goal less the weighted facts, and perhaps less some squares.
  std::optional<std::vector<Exact>> settle(Form rest, std::vector<Exact> weights) {
    const Form whole = rest;
    for (const auto& [monomial, coefficient] : rest.terms)
      budget_.spend(2e-5 * length_of(coefficient));
    while (true) {
      for (const Exact& weight : weights) {
        if (!is_open(weight) && !is_never_negative(weight)) return std::nullopt;
      }
      if (const std::optional<Exact> must_vanish = first_equation(rest))
        return guess(roots_of(*must_vanish), rest, weights);
      const std::optional<int> pivot =
          simplest_pivot(rest, [&](const Exact& value) { return !is_open(value); });
      if (!pivot) break;
      const Exact value = rest.coefficient({*pivot, *pivot});
      if (!is_never_negative(value)) return std::nullopt;
      const Vec vector = completed_square(rest, *pivot);
      rest = rest - value * dot(vector, vector);
    }
    const Exact constant = rest.coefficient(kernel::one);
    if (!is_open(constant) && !is_never_negative(constant)) return std::nullopt;
    if (strictness_ && constant.is_zero() &&
        std::ranges::all_of(*strictness_, [&](std::size_t i) { return weights[i].is_zero(); }))
      return std::nullopt;
    if (std::none_of(weights.begin(), weights.end(),
                     [&](const Exact& weight) { return is_open(weight); }))
      return weights;

    std::vector<Guess> guesses;
    std::vector<Exact> critical = critical_values(rest, weights);
    if (!(whole == rest)) critical = critical_values(whole, std::move(critical));
    for (const Exact& value : critical) {
      for (const std::vector<Guess>& some : {roots_of(value), peaks_of(value)})
        guesses.insert(guesses.end(), some.begin(), some.end());
    }
    return guess(std::move(guesses), rest, weights);
  }

  /// With the fewest terms, among those that pass the test.
  static std::optional<int> simplest_pivot(const Form& form, const auto& test) {
    std::optional<int> best;
    for (const auto& [monomial, value] : form.terms) {
      if (monomial.first < 0 || monomial.first != monomial.second || !test(value)) continue;
      if (!best || length_of(value) <= length_of(form.coefficient({*best, *best})))
        best = monomial.first;
    }
    return best;
  }

  bool is_never_negative(const Exact& value) const {
    return std::none_of(samples_.begin(), samples_.end(),
                        [&](const Values& at) { return value_at(value, at) < -1e-7; }) &&
           !field_.signs(value).negative;
  }

 private:
  struct Guess {
    int unknown;
    Exact value;
  };

  /// It has a weight that is still free.
  bool is_open(const Exact& value) const {
    return !unknowns_.empty() && std::max(value.numerator().last_variable(),
                                          value.denominator().last_variable()) >= unknowns_.front();
  }

  static std::optional<Exact> first_equation(const Form& rest) {
    std::optional<Exact> simplest;
    for (const auto& [monomial, coefficient] : rest.terms) {
      const auto [i, j] = monomial;
      const bool is_bound = monomial == kernel::one ||
                            (i >= 0 && rest.terms.contains({i, i}) && rest.terms.contains({j, j}));
      if (!is_bound && (!simplest || length_of(coefficient) < length_of(*simplest)))
        simplest = coefficient;
    }
    return simplest;
  }

  /// One for each factor that is linear in a free weight.
  std::vector<Guess> roots_of(const Exact& value) const {
    std::vector<Guess> roots;
    if (!is_open(value)) return roots;
    budget_.spend(2e-4 + 2e-5 * length_of(value));
    for (const auto& [factor, exponent] : tactics::factors_of(value.numerator()).powers) {
      std::optional<Guess> best;
      int shortest = 0;
      for (const int unknown : unknowns_) {
        if (factor.degree(unknown) != 1) continue;
        const std::vector<Polynomial> parts = factor.coefficients(unknown);
        if (best && parts[1].length() > shortest) continue;
        shortest = parts[1].length();
        best = {unknown, -Exact(&field_, parts[0], parts[1])};
      }
      if (best) roots.push_back(*best);
    }
    return roots;
  }

  /// Where it is stationary in a free weight.
  std::vector<Guess> peaks_of(const Exact& value) const {
    std::vector<Guess> peaks;
    const Polynomial& above = value.numerator();
    const Polynomial& below = value.denominator();
    for (const int unknown : unknowns_) {
      if (above.degree(unknown) != 2) continue;
      const Exact slope(&field_,
                        derivative(above, unknown) * below - above * derivative(below, unknown));
      for (Guess& root : roots_of(slope)) {
        if (root.unknown == unknown) peaks.push_back(std::move(root));
      }
      const std::vector<Polynomial> parts = above.coefficients(unknown);
      peaks.push_back({unknown, -Exact(&field_, parts[1], parts[2]) / 2});
    }
    return peaks;
  }

  /// What must not be negative: the weights, the diagonal, the second pivot of each 2 × 2 block,
  /// and the last pivot.
  static std::vector<Exact> critical_values(const Form& rest, std::vector<Exact> values) {
    int vectors = 0;
    for (const auto& [monomial, coefficient] : rest.terms) {
      const auto [i, j] = monomial;
      vectors += i >= 0 && i == j ? 1 : 0;
      if (i == j) {
        values.push_back(coefficient);
        continue;
      }
      if (i < 0 || !rest.terms.contains({i, i}) || !rest.terms.contains({j, j})) continue;
      const Exact minor =
          4 * rest.coefficient({i, i}) * rest.coefficient({j, j}) - coefficient * coefficient;
      for (const int pivot : {i, j}) values.push_back(minor / rest.coefficient({pivot, pivot}));
    }
    if (vectors < 3 || vectors > 4) return values;
    Form left = rest;
    while (const std::optional<int> pivot =
               simplest_pivot(left, [](const Exact& /*any*/) { return true; })) {
      values.push_back(left.coefficient({*pivot, *pivot}));
      const Vec vector = completed_square(left, *pivot);
      left = left - values.back() * dot(vector, vector);
    }
    return values;
  }

  Exact substituted(const Exact& value, const Guess& guess) const {
    const auto in = [&](const Polynomial& p) {
      const std::vector<Polynomial> parts = p.coefficients(guess.unknown);
      Exact sum;
      for (std::size_t i = parts.size(); i-- > 0;)
        sum = sum * guess.value + Exact(&field_, parts[i]);
      return sum;
    };
    if (value.numerator().degree(guess.unknown) <= 0 &&
        value.denominator().degree(guess.unknown) <= 0)
      return value;
    budget_.spend(5e-5 + 1e-6 * length_of(value) * length_of(guess.value));
    return in(value.numerator()) / in(value.denominator());
  }

  /// The nearest to the numerical solution first.
  std::optional<std::vector<Exact>> guess(std::vector<Guess> guesses, const Form& rest,
                                          const std::vector<Exact>& weights) {
    std::multimap<double, Guess> ordered;
    for (Guess& guess : guesses) {
      const double distance = std::abs(value_at(guess.value, guide_) / guide_[guess.unknown] - 1);
      const auto is_same = [&](const auto& entry) {
        return entry.second.unknown == guess.unknown && entry.second.value == guess.value;
      };
      if (std::isfinite(distance) && std::none_of(ordered.begin(), ordered.end(), is_same))
        ordered.emplace(distance, std::move(guess));
    }
    for (const auto& [distance, guess] : ordered) {
      if (ordered.size() > 1 && ++guesses_ > most_guesses) break;
      try {
        Form next;
        for (const auto& [monomial, coefficient] : rest.terms)
          next.add(monomial, substituted(coefficient, guess));
        std::vector<Exact> settled;
        settled.reserve(weights.size());
        for (const Exact& weight : weights) settled.push_back(substituted(weight, guess));
        if (auto found = settle(std::move(next), std::move(settled))) return found;
      } catch (const kernel::OutOfReach&) {  // NOLINT(bugprone-empty-catch): it was a bad guess.
      }
    }
    return std::nullopt;
  }

  const tactics::Field& field_;
  const std::vector<int>& unknowns_;
  const std::vector<Values>& samples_;
  const Values& guide_;
  const Strictness& strictness_;
  Budget& budget_;
  int guesses_ = 0;
};

Form less_facts(Form goal, const std::vector<Form>& facts, const std::vector<Exact>& weights) {
  for (std::size_t i = 0; i < facts.size(); ++i) goal = goal - weights[i] * facts[i];
  return goal;
}

}  // namespace

Vec completed_square(const Form& form, int i) {
  const Exact twice_pivot = 2 * form.coefficient({i, i});
  Vec vector = Vec().add(i, 1);
  for (const auto& [monomial, coefficient] : form.terms) {
    const auto [a, b] = monomial;
    if (a >= 0 && a != b && (a == i || b == i)) vector.add(a + b - i, coefficient / twice_pivot);
  }
  return vector;
}

std::optional<Identity> identity_for(const tactics::Field& field, const Form& goal,
                                     const Strictness& strictness, const std::vector<Form>& facts,
                                     const std::vector<int>& unknowns,
                                     const std::vector<Values>& samples, const Values& guide,
                                     Budget& budget) try {
  std::vector<Exact> open;
  open.reserve(unknowns.size());
  for (const int unknown : unknowns) open.emplace_back(&field, Polynomial::variable(unknown));
  WeightSearch search(field, unknowns, samples, guide, strictness, budget);
  const std::optional<std::vector<Exact>> weights =
      search.settle(less_facts(goal, facts, open), open);
  if (!weights) return std::nullopt;

  // A pivot that is never 0 makes no denominator that may be.
  Identity identity{*weights, {}, 0};
  Form rest = less_facts(goal, facts, *weights);
  while (!is_number(rest)) {
    std::optional<int> pivot = WeightSearch::simplest_pivot(
        rest, [&](const Exact& value) { return field.signs(value).is_positive(); });
    if (!pivot)
      pivot = WeightSearch::simplest_pivot(
          rest, [&](const Exact& value) { return search.is_never_negative(value); });
    if (!pivot) return std::nullopt;
    const auto& [weight, vector] = identity.squares.emplace_back(rest.coefficient({*pivot, *pivot}),
                                                                 completed_square(rest, *pivot));
    rest = rest - weight * dot(vector, vector);
  }
  identity.rest = rest.coefficient(kernel::one);
  return identity;
} catch (const kernel::OutOfReach&) {
  return std::nullopt;
}

}  // namespace optcheck::properties::detail::prover
