#include "properties/prover/potentials/summands.hpp"

#include "properties/prover/potentials/units.hpp"

namespace optcheck::properties::detail::prover {

namespace {

constexpr int highest_degree_in_parameters = 4;
constexpr std::size_t most_products_of_parameters = 6;

using Exponents = std::vector<int>;
using FactorKind = Ansatz::Factor::Kind;

/// From the lowest degree up. Only what is positive divides.
std::vector<Summand> products_of_parameters(const Ansatz& ansatz, const Probed& probed) {
  std::vector<Summand> all{{0, Exponents(ansatz.factors.size())}};
  for (std::size_t i = 0; i < ansatz.factors.size(); ++i) {
    if (ansatz.factors[i].kind != FactorKind::parameter) continue;
    const bool divides =
        probed.obligation.window->field.signs(probed.readings[0].factors[i]).is_positive();
    for (Summand product : std::vector(all)) {
      for (const int exponent : {1, -1, 2, -2}) {
        product.exponents[i] = exponent;
        if ((exponent > 0 || divides) && product.degree() <= highest_degree_in_parameters)
          all.push_back(product);
      }
    }
  }
  std::ranges::stable_sort(all, {}, &Summand::degree);
  return all;
}

/// Each is a power of one factor. Under a bound that decays, all that is fixed decays with it, and
/// nothing else has a factor with k.
std::vector<Exponents> powers_with_k(const Ansatz& ansatz, bool is_fixed, int degree) {
  const bool decays =
      std::ranges::count(ansatz.factors, FactorKind::decay, &Ansatz::Factor::kind) > 0;
  std::vector<Exponents> all(decays && is_fixed ? 0 : 1, Exponents(ansatz.factors.size()));
  for (std::size_t i = 0; i < ansatz.factors.size(); ++i) {
    const FactorKind kind = ansatz.factors[i].kind;
    const int highest = kind == FactorKind::decay     ? (is_fixed ? 1 : 0)
                        : kind == FactorKind::counter ? (decays ? 0 : degree)
                        : kind == FactorKind::total   ? 1
                                                      : 0;
    for (int exponent = 1; exponent <= highest; ++exponent)
      all.emplace_back(ansatz.factors.size())[i] = exponent;
  }
  return all;
}

/// It is of no use if it may be infinite even after a step, or is another under a new name.
bool is_useful(const Ansatz& ansatz, const Probed& probed, std::size_t i) {
  const std::vector<windows::Scalar>& values = probed.readings[1].quantities;
  if (values[i].infinite.up && ansatz.quantities[i].formula.starts_with("gap")) return false;
  for (std::size_t j = 0; j < values.size() && !ansatz.quantities[i].vectors; ++j) {
    const kernel::Form own = probed.obligation.window->with_norms_written_out(values[i].form);
    if ((j < i || ansatz.quantities[j].vectors) && values[j].form == own) return false;
  }
  return true;
}

}  // namespace

std::vector<Summand> summands_of(const Ansatz& ansatz, const Probed& probed, const Reach& reach) {
  const Reading& now = probed.readings[0];
  const Reading& next = probed.readings[1];
  Units units(*probed.obligation.window);
  units.equate(probed.obligation.goal);
  units.equate(kernel::constant_form(next.k), kernel::constant_form(1));
  for (std::size_t i = 0; i < now.quantities.size(); ++i)
    units.equate(now.quantities[i].form, next.quantities[i].form);
  for (std::size_t i = 0; i < now.factors.size(); ++i) {
    const bool is_decay = ansatz.factors[i].kind == FactorKind::decay;
    units.equate(kernel::constant_form(is_decay ? 1 : now.factors[i]),
                 kernel::constant_form(next.factors[i]));
  }
  std::vector<Eigen::VectorXd> of_factors;
  of_factors.reserve(now.factors.size());
  for (const kernel::Exact& factor : now.factors)
    of_factors.push_back(units.of(kernel::constant_form(factor)));

  const std::vector<Summand> products = products_of_parameters(ansatz, probed);
  const Eigen::VectorXd wanted = units.of(now.quantities[0].form);
  std::vector<Summand> all;
  for (int i = 0; i < std::ssize(ansatz.quantities); ++i) {
    if ((ansatz.quantities[i].has_gradient && !reach.has_gradients) ||
        !is_useful(ansatz, probed, i))
      continue;
    const Eigen::VectorXd own = units.of(now.quantities[i].form);
    const bool is_fixed = now.quantities[i].form == next.quantities[i].form;
    for (const Exponents& power : powers_with_k(ansatz, is_fixed, reach.degree)) {
      const std::size_t first = all.size();
      for (Summand summand : products) {
        Eigen::VectorXd unit = own;
        for (std::size_t j = 0; j < power.size(); ++j)
          unit += (summand.exponents[j] += power[j]) * of_factors[j];
        if ((unit - wanted).norm() > 1e-6) continue;
        if (all.size() > first && (summand.degree() > all[first].degree() + reach.spare_degree ||
                                   all.size() == first + most_products_of_parameters))
          break;
        summand.quantity = i;
        summand.degree_in_k = Summand{i, power}.degree();
        all.push_back(std::move(summand));
      }
    }
  }
  return all;
}

}  // namespace optcheck::properties::detail::prover
