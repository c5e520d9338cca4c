#include "properties/prover/potentials/units.hpp"

namespace optcheck::properties::detail::prover {

Units::Units(const windows::Window& window)
    : first_vector_(std::ssize(window.field.variables())),
      first_scalar_(first_vector_ + std::ssize(window.unknowns.vector_names())),
      size_(first_scalar_ + std::ssize(window.unknowns.scalar_names()) + 1) {
  const tactics::Field& field = window.field;
  for (int i = 0; i < first_vector_; ++i) {
    const kernel::Exact number(&field, kernel::Polynomial::variable(i));
    const tactics::Variable& variable = field.variables()[i];
    for (const auto* const bounds : {&variable.lower, &variable.upper}) {
      for (const tactics::Bound& bound : *bounds) {
        if (!bound.value.constant())
          equate(kernel::constant_form(number), kernel::constant_form(bound.value));
      }
    }
    if (const auto& square = field.square_of(i))
      equate(kernel::constant_form(number), kernel::constant_form(kernel::Exact(&field, *square)),
             2);
  }
  for (const windows::Fact& fact : window.unknowns.facts()) {
    // A hypothesis such as L ≤ 1 chooses the units, which the potential need not know.
    if (!fact.reason.starts_with("a hypothesis")) equate(fact.form());
  }
}

void Units::equate(const kernel::Form& a, const kernel::Form& b, int power) {
  std::vector<Eigen::VectorXd> all = of_terms(b);
  for (const Eigen::VectorXd& unit : of_terms(a)) all.emplace_back(power * unit);
  for (const Eigen::VectorXd& unit : all) {
    const Eigen::VectorXd relation = reduced(unit - all[0]);
    Eigen::Index pivot = 0;
    if (relation.cwiseAbs().maxCoeff(&pivot) > 1e-9)
      relations_.emplace_back(pivot, relation / relation[pivot]);
  }
}

Eigen::VectorXd Units::of(const kernel::Form& form) const {
  return form.terms.empty() ? Eigen::VectorXd::Zero(size_) : reduced(of_terms(form)[0]);
}

std::vector<Eigen::VectorXd> Units::of_terms(const kernel::Polynomial& p) const {
  std::vector<Eigen::VectorXd> all;
  for (const auto& [coefficient, powers] : p.terms()) {
    all.emplace_back(Eigen::VectorXd::Zero(size_));
    for (const auto& [variable, exponent] : powers) all.back()[variable] = exponent;
  }
  return all;
}

std::vector<Eigen::VectorXd> Units::of_terms(const kernel::Form& form) const {
  std::vector<Eigen::VectorXd> all;
  for (const auto& [monomial, coefficient] : form.terms) {
    Eigen::VectorXd own = Eigen::VectorXd::Zero(size_);
    const auto [i, j] = monomial;
    if (i >= 0) own[first_vector_ + i] += 1;
    if (j >= 0) own[(i >= 0 ? first_vector_ : first_scalar_) + j] += 1;
    const std::vector<Eigen::VectorXd> above = of_terms(coefficient.numerator());
    const std::vector<Eigen::VectorXd> below = of_terms(coefficient.denominator());
    for (const Eigen::VectorXd& term : above) all.emplace_back(own + term - below[0]);
    for (const Eigen::VectorXd& term : below) all.emplace_back(own + above[0] - term);
  }
  return all;
}

Eigen::VectorXd Units::reduced(Eigen::VectorXd exponents) const {
  for (const auto& [pivot, relation] : relations_) {
    if (const double multiple = exponents[pivot]; multiple != 0) exponents -= multiple * relation;
  }
  return exponents;
}

}  // namespace optcheck::properties::detail::prover
