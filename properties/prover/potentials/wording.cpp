#include "properties/prover/potentials/wording.hpp"

#include <fmt/format.h>

#include "properties/prover/weights.hpp"

namespace optcheck::properties::detail::prover {

namespace {

class Wording {
 public:
  explicit Wording(const Ansatz& ansatz) : ansatz_(ansatz) {
    for (const Ansatz::Factor& factor : ansatz.factors) {
      const bool starts_at_1 =
          factor.kind == Ansatz::Factor::Kind::counter && factor.formula != "k";
      factors_.push_back(field_.add({factor.formula, {}, {{starts_at_1 ? 1 : 0, true}}}));
    }
  }

  thm::Term inequality(const Potential& potential) {
    std::map<int, kernel::Exact> coefficients;
    for (const auto& [summand, value] : potential) {
      kernel::Exact product = value;
      for (std::size_t i = 0; i < factors_.size(); ++i)
        product = product * kernel::power(factors_[i], summand.exponents[i]);
      coefficients[summand.quantity] = coefficients[summand.quantity] + product;
    }
    kernel::Form products;
    for (const auto& [i, coefficient] : coefficients) {
      if (const auto& vectors = ansatz_.quantities[i].vectors) {
        products.add(*vectors, coefficient);
      } else {
        place(coefficient, windows::term_in(ansatz_.quantities[i].formula));
      }
    }
    place_products(products);
    const thm::Term zero{thm::Term::Kind::number, "0"};
    return {thm::Term::Kind::compare, "<=", {left_.value_or(zero), right_.value_or(zero)}};
  }

 private:
  /// a·what/b, for the coefficient a/b.
  static thm::Term times(const thm::Term& coefficient, const thm::Term& what) {
    using enum thm::Term::Kind;
    const thm::Term one{number, "1"};
    if (coefficient == one || what == one) return what == one ? coefficient : what;
    if (coefficient.kind != divide) return {multiply, "", {coefficient, what}};
    return {divide, "", {times(coefficient.operands[0], what), coefficient.operands[1]}};
  }

  bool is_subtracted(const kernel::Exact& coefficient) const {
    return windows::text_of(field_, coefficient).starts_with('-');
  }

  void add(std::optional<thm::Term>& sum, const kernel::Exact& coefficient,
           const thm::Term& what) const {
    using enum thm::Term::Kind;
    const bool is_less = is_subtracted(coefficient);
    const thm::Term term = times(
        windows::term_in(windows::text_of(field_, is_less ? -coefficient : coefficient)), what);
    if (sum) {
      sum = {is_less ? subtract : thm::Term::Kind::add, "", {*sum, term}};
    } else {
      sum = is_less ? thm::Term{negate, "", {term}} : term;
    }
  }

  void place(const kernel::Exact& coefficient, const thm::Term& what) {
    const bool is_left = is_subtracted(coefficient);
    add(is_left ? left_ : right_, is_left ? -coefficient : coefficient, what);
  }

  /// Its factors that may be 0, which a parameter that divides is not.
  kernel::Exact awkward_divisor(const kernel::Exact& number) const {
    kernel::Exact divisor = 1;
    for (const auto& [factor, exponent] : tactics::factors_of(number.denominator()).powers) {
      if (factor.length() > 1 ||
          ansatz_.factors[factor.last_variable()].kind != Ansatz::Factor::Kind::parameter)
        divisor = divisor * kernel::power(kernel::Exact(&field_, factor), exponent);
    }
    return divisor;
  }

  thm::Term squared_norm(const kernel::Vec& vector) const {
    std::optional<thm::Term> sum;
    for (const bool is_less : {false, true}) {
      for (const auto& [i, coefficient] : vector.terms) {
        if (is_subtracted(coefficient) == is_less)
          add(sum, coefficient, windows::term_in(ansatz_.vectors[i]));
      }
    }
    using enum thm::Term::Kind;
    return {power, "", {{call, "norm", {sum.value()}}, {number, "2"}}};
  }

  /// A square is completed wherever that needs no new divisor.
  void place_products(kernel::Form form) {
    for (int i = 0; i < std::ssize(ansatz_.vectors); ++i) {
      const kernel::Exact pivot = form.coefficient({i, i});
      if (pivot.is_zero()) continue;
      kernel::Vec vector = completed_square(form, i);
      for (int j = 0; j < std::ssize(ansatz_.vectors); ++j)
        vector = awkward_divisor(vector.coefficient(j)) * vector;
      if (is_subtracted(vector.coefficient(i))) vector = kernel::Exact(-1) * vector;
      const kernel::Exact weight = pivot / kernel::power(vector.coefficient(i), 2);
      if (!(awkward_divisor(weight) == 1)) continue;
      place(weight, squared_norm(vector));
      form = form - weight * dot(vector, vector);
    }
    for (const auto& [pair, coefficient] : form.terms) {
      const auto [i, j] = pair;
      place(coefficient, i == j ? squared_norm(kernel::Vec().add(i, 1))
                                : windows::term_in(fmt::format("dot({}, {})", ansatz_.vectors[i],
                                                               ansatz_.vectors[j])));
    }
  }

  const Ansatz& ansatz_;
  tactics::Field field_;
  std::vector<kernel::Exact> factors_;
  std::optional<thm::Term> left_;
  std::optional<thm::Term> right_;
};

}  // namespace

thm::Term inequality_of(const Ansatz& ansatz, const Potential& potential) {
  return Wording(ansatz).inequality(potential);
}

}  // namespace optcheck::properties::detail::prover
