#include "properties/kernel/polynomial.hpp"

#include <array>

#include "properties/kernel/flint.hpp"

namespace optcheck::properties::detail::kernel {

namespace {

/// They keep a forged certificate from taking hours.
constexpr long most_terms = 3000;
constexpr long highest_degree = 60;

const fmpq_mpoly_ctx_struct* ring() {
  static const fmpq_mpoly_ctx_struct context = [] {
    fmpq_mpoly_ctx_struct made;
    fmpq_mpoly_ctx_init(&made, most_variables, ORD_LEX);
    return made;
  }();
  return &context;
}

struct Fraction {
  Fraction() { fmpq_init(value); }
  ~Fraction() { fmpq_clear(value); }
  Fraction(const Fraction&) = delete;
  Fraction& operator=(const Fraction&) = delete;

  fmpq_t value;
};

mpq_class from_flint(const fmpq_t value) {
  mpq_class result;
  fmpq_get_mpq(result.get_mpq_t(), value);
  return result;
}

void require_success(int status) {
  if (status == 0) throw OutOfReach{"a polynomial is too large"};
}

}  // namespace

struct Polynomial::Data {
  Data() { fmpq_mpoly_init(value, ring()); }
  ~Data() { fmpq_mpoly_clear(value, ring()); }
  Data(const Data&) = delete;
  Data& operator=(const Data&) = delete;

  fmpq_mpoly_t value;
};

Polynomial Polynomial::made_by(const auto& write) {
  const auto data = std::make_shared<Data>();
  write(data->value);
  require_success(fmpq_mpoly_length(data->value, ring()) <= most_terms ? 1 : 0);
  return Polynomial(std::shared_ptr<const Data>(data));
}

Polynomial::Polynomial(const mpq_class& constant)
    : Polynomial(made_by([&](fmpq_mpoly_t result) {
        Fraction fraction;
        fmpq_set_mpq(fraction.value, constant.get_mpq_t());
        fmpq_mpoly_set_fmpq(result, fraction.value, ring());
      })) {}

Polynomial Polynomial::variable(int number) {
  if (number >= most_variables) throw OutOfReach{"it has too many numbers"};
  return made_by([&](fmpq_mpoly_t result) { fmpq_mpoly_gen(result, number, ring()); });
}

Polynomial operator+(const Polynomial& a, const Polynomial& b) {
  return Polynomial::made_by(
      [&](fmpq_mpoly_t result) { fmpq_mpoly_add(result, a.data_->value, b.data_->value, ring()); });
}

Polynomial operator-(const Polynomial& a, const Polynomial& b) {
  return Polynomial::made_by(
      [&](fmpq_mpoly_t result) { fmpq_mpoly_sub(result, a.data_->value, b.data_->value, ring()); });
}

Polynomial operator*(const Polynomial& a, const Polynomial& b) {
  return Polynomial::made_by([&](fmpq_mpoly_t result) {
    fmpq_mpoly_mul(result, a.data_->value, b.data_->value, ring());
    const bool is_modest =
        fmpz_bits(fmpq_numref(result->content)) + fmpz_bits(fmpq_denref(result->content)) < 100'000;
    require_success(is_modest && (a.is_constant() || b.is_constant() ||
                                  fmpq_mpoly_total_degree_si(result, ring()) <= highest_degree)
                        ? 1
                        : 0);
  });
}

Polynomial operator/(const Polynomial& a, const Polynomial& b) {
  require_success(b.is_zero() ? 0 : 1);
  return Polynomial::made_by([&](fmpq_mpoly_t result) {
    require_success(fmpq_mpoly_divides(result, a.data_->value, b.data_->value, ring()));
  });
}

Polynomial gcd(const Polynomial& a, const Polynomial& b) {
  return Polynomial::made_by([&](fmpq_mpoly_t result) {
    require_success(fmpq_mpoly_gcd(result, a.data_->value, b.data_->value, ring()));
  });
}

bool Polynomial::operator==(const Polynomial& other) const {
  return fmpq_mpoly_equal(data_->value, other.data_->value, ring()) != 0;
}

bool Polynomial::operator<(const Polynomial& other) const {
  return fmpq_mpoly_cmp(data_->value, other.data_->value, ring()) < 0;
}

bool Polynomial::is_zero() const { return length() == 0; }

bool Polynomial::is_constant() const { return fmpq_mpoly_is_fmpq(data_->value, ring()) != 0; }

int Polynomial::length() const { return static_cast<int>(fmpq_mpoly_length(data_->value, ring())); }

mpq_class Polynomial::leading_coefficient() const {
  Fraction coefficient;
  if (!is_zero()) fmpq_mpoly_get_term_coeff_fmpq(coefficient.value, data_->value, 0, ring());
  return from_flint(coefficient.value);
}

int Polynomial::last_variable() const {
  std::array<slong, most_variables> degrees{};
  fmpq_mpoly_degrees_si(degrees.data(), data_->value, ring());
  int last = most_variables - 1;
  while (last >= 0 && degrees[last] <= 0) --last;
  return last;
}

int Polynomial::degree(int variable) const {
  return static_cast<int>(fmpq_mpoly_degree_si(data_->value, variable, ring()));
}

std::vector<Polynomial> Polynomial::coefficients(int variable) const {
  std::vector<Polynomial> all;
  const slong which = variable;
  for (ulong power = 0; static_cast<int>(power) <= std::max(degree(variable), 0); ++power) {
    all.push_back(made_by([&](fmpq_mpoly_t result) {
      fmpq_mpoly_get_coeff_vars_ui(result, data_->value, &which, &power, 1, ring());
    }));
  }
  return all;
}

std::vector<Polynomial::Summand> Polynomial::terms() const {
  std::vector<Summand> all;
  for (int i = 0; i < length(); ++i) {
    Fraction coefficient;
    fmpq_mpoly_get_term_coeff_fmpq(coefficient.value, data_->value, i, ring());
    std::array<ulong, most_variables> exponents{};
    fmpq_mpoly_get_term_exp_ui(exponents.data(), data_->value, i, ring());
    Summand& term = all.emplace_back(Summand{from_flint(coefficient.value), {}});
    for (int variable = 0; variable < most_variables; ++variable) {
      if (exponents[variable] != 0) term.powers.emplace_back(variable, exponents[variable]);
    }
  }
  return all;
}

Polynomial::Factors Polynomial::factors() const {
  struct Found {
    Found() { fmpq_mpoly_factor_init(value, ring()); }
    ~Found() { fmpq_mpoly_factor_clear(value, ring()); }
    Found(const Found&) = delete;
    Found& operator=(const Found&) = delete;

    fmpq_mpoly_factor_t value;
  } found;
  require_success(fmpq_mpoly_factor(found.value, data_->value, ring()));
  Factors factors{from_flint(found.value->constant), {}};
  for (slong i = 0; i < found.value->num; ++i) {
    factors.powers.emplace_back(made_by([&](fmpq_mpoly_t result) {
                                  fmpq_mpoly_set(result, found.value->poly + i, ring());
                                }),
                                fmpz_get_si(found.value->exp + i));
  }
  return factors;
}

}  // namespace optcheck::properties::detail::kernel
