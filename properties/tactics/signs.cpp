// The sign of a polynomial wherever its variables are within their bounds. The last variable is
// eliminated first, which leaves questions about polynomials in the others.

#include "properties/tactics/field.hpp"

namespace optcheck::properties::detail::tactics {

namespace {

constexpr std::size_t most_questions = 4000;

Signs of_constant(const mpq_class& value) { return {value<0, value == 0, value> 0}; }

Signs of_product(const Signs& a, const Signs& b) {
  return {(a.negative && b.positive) || (a.positive && b.negative), a.zero || b.zero,
          (a.positive && b.positive) || (a.negative && b.negative)};
}

Signs of_sum(const Signs& a, const Signs& b) {
  const bool may_cancel = (a.negative && b.positive) || (a.positive && b.negative);
  return {a.negative || b.negative, may_cancel || (a.zero && b.zero), a.positive || b.positive};
}

/// Both are true of it.
Signs both(const Signs& a, const Signs& b) {
  return {a.negative && b.negative, a.zero && b.zero, a.positive && b.positive};
}

Signs either(const Signs& a, const Signs& b) {
  return {a.negative || b.negative, a.zero || b.zero, a.positive || b.positive};
}

}  // namespace

std::vector<Exact> times_linear(const std::vector<Exact>& c, const Exact& p, const Exact& q) {
  std::vector<Exact> product(c.size() + 1);
  for (std::size_t i = 0; i < c.size(); ++i) {
    product[i] = product[i] + c[i] * p;
    product[i + 1] = c[i] * q;
  }
  return product;
}

Signs Field::signs(const Exact& a) const {
  Signs divisor = signs(a.denominator());
  divisor.zero = false;
  return of_product(signs(a.numerator()), divisor);
}

Signs Field::signs(const Polynomial& p) const {
  if (p.is_constant()) return of_constant(p.leading_coefficient());
  if (const auto found = known_.find(p); found != known_.end()) return found->second;
  if (known_.size() > most_questions) return {};
  const Polynomial::Factors factors = factors_of(p);
  Signs all = of_constant(factors.constant);
  for (const auto& [factor, exponent] : factors.powers) {
    const auto found = known_.find(factor);
    Signs own =
        found != known_.end() ? found->second : (known_[factor] = signs_of_irreducible(factor));
    if (exponent % 2 == 0) own = {false, own.zero, true};
    all = of_product(all, own);
  }
  return known_[p] = all;
}

Signs Field::signs_of_irreducible(const Polynomial& p) const {
  const int last = p.last_variable();
  const Variable& variable = variables_.at(last);
  if (square_of(last)) return signs_with_root(p, last);

  const std::vector<Polynomial> c = p.coefficients(last);
  Signs found;
  const auto narrow = [&](const auto& compute) {
    if (!found.is_strict()) found = both(found, compute());
  };
  for (const Bound& lower : variable.lower) {
    narrow([&] { return signs_between(c, lower, nullptr, 1); });
    for (const Bound& upper : variable.upper)
      narrow([&] { return signs_between(c, lower, &upper, 1); });
  }
  for (const Bound& upper : variable.upper)
    narrow([&] { return signs_between(c, upper, nullptr, -1); });
  if (variable.lower.empty())
    narrow([&] {
      return either(signs_between(c, {0}, nullptr, 1), signs_between(c, {0}, nullptr, -1));
    });
  // 4c₂·p = (2c₂v + c₁)² + (4c₂c₀ − c₁²).
  if (c.size() == 3 && found.negative && found.positive && signs(c[2]).is_strict())
    found = both(
        found,
        of_product(signs(c[2]), of_sum({false, true, true},
                                       signs(reduced(Polynomial(4) * c[2] * c[0] - c[1] * c[1])))));
  return found;
}

/// A + B·s, where s = √r. If the two terms may disagree, the larger has the say.
Signs Field::signs_with_root(const Polynomial& p, int root) const {
  const std::vector<Polynomial> c = p.coefficients(root);
  if (c.size() > 2) return signs(reduced(p));
  const Polynomial& radicand = square_of(root).value();
  const Signs first = signs(c[0]);
  const Signs second = of_product(signs(c[1]), {false, signs(radicand).zero, true});
  Signs found = of_sum(first, second);
  if (!found.negative || !found.positive) return found;
  const Signs larger = signs(reduced(c[0] * c[0] - c[1] * c[1] * radicand));
  if (!larger.negative) found = both(found, {first.negative, larger.zero, first.positive});
  if (!larger.positive) found = both(found, {second.negative, larger.zero, second.positive});
  return found;
}

std::vector<Exact> Field::on_half_line(const std::vector<Polynomial>& coefficients,
                                       const Bound& from, const Bound* to, int direction) const {
  std::vector<Exact> sum{Exact(this, coefficients.back())};
  std::vector<Exact> scale{1};
  for (auto c = coefficients.rbegin() + 1; c != coefficients.rend(); ++c) {
    sum = times_linear(sum, from.value, to == nullptr ? direction : to->value);
    if (to != nullptr) scale = times_linear(scale, 1, 1);
    for (std::size_t i = 0; i < scale.size(); ++i) sum[i] = sum[i] + scale[i] * Exact(this, *c);
  }
  return sum;
}

Signs Field::signs_between(const std::vector<Polynomial>& coefficients, const Bound& from,
                           const Bound* to, int direction) const {
  return signs_on_half_line(on_half_line(coefficients, from, to, direction), !from.is_open,
                            to != nullptr && !to->is_open);
}

/// Σ cᵢaⁱ has the sign of its coefficients, if they agree. At a = 0 it has that of the first, and
/// at ∞ that of the last. A factor 1 + a changes no sign, and may make them agree (Pólya).
Signs Field::signs_on_half_line(std::vector<Exact> coefficients, bool has_start,
                                bool has_end) const {
  const Signs start = signs(coefficients.front());
  const Signs end = signs(coefficients.back());
  if (const Signs ends = either(start, end); ends.negative && ends.positive) return {};
  for (int factors = 0;; ++factors) {
    Signs inside = of_constant(0);
    for (const Exact& coefficient : coefficients) {
      if (!inside.negative || !inside.positive) inside = of_sum(inside, signs(coefficient));
    }
    if (!inside.negative || !inside.positive) {
      inside.zero = inside.zero || (has_start && start.zero) || (has_end && end.zero);
      return inside;
    }
    if (factors == most_polya_factors) return {};
    coefficients = times_linear(coefficients, 1, 1);
  }
}

}  // namespace optcheck::properties::detail::tactics
