#pragma once

#include <gmpxx.h>

#include <map>
#include <string>
#include <vector>

#include "properties/routines/methods.hpp"

// What a certificate states, and the inequalities that its multipliers refer to. This file,
// inequalities.cpp and verify.cpp are all that a proof rests on.

namespace optcheck::properties::detail {

using Rational = mpq_class;

/// A combination of x₀ and the oracles' answers, in that order. Zeros at the end are left out.
using Row = std::vector<Rational>;

struct Call {
  enum class Oracle {
    gradient,     ///< Answers ∇f at the point.
    prox,         ///< Answers a subgradient of r at the point, which is what a prox step implies.
    subgradient,  ///< Answers a subgradient of f at the point.
    linear,       ///< Answers a point of the set that minimises the inner product with `at`.
  };
  Oracle oracle;
  Row at;
};

/// A fixed-step method, at L = G = 1.
struct Scheme {
  std::vector<Call> calls;
  std::vector<Row> iterates;  ///< x₁ … x_k.
};

/// On every problem of the class, in every dimension: if the scale is at most 1, then the measure
/// is at most the bound.
struct Guarantee {
  Problems problems = Problems::composite;
  Rational mu{};
  Scheme scheme{};
  std::string measure{};

  /// The scale is the sum of ‖x₀ − x*‖², the gap at x₀ and D², with these weights.
  Rational per_R2{};
  Rational per_gap0{};
  Rational per_D2{};

  Rational bound{};
};

/// By position. Those that are absent are 0.
using Coefficients = std::map<int, Rational>;

void add_multiple(Coefficients& sum, const Rational& factor, const Coefficients& term);

/// A constant, plus multiples of unknown scalars, plus inner products of vectors. In those, a
/// position i ≥ 0 is an unknown vector, and −1 − j is the j-th of Inequalities::named.
struct Form {
  struct Product {
    Rational factor;
    Coefficients left;
    Coefficients right;
  };

  Rational constant{};
  Coefficients scalars{};
  std::vector<Product> products{};

  void add(const Rational& factor, const Form& other);

  /// The products multiplied out: the weight of ⟨a, b⟩ for each pair of positions a ≤ b.
  std::map<std::pair<int, int>, Rational> weights() const;
};

/// A point, with a function's value there and a subgradient if one is known.
struct Sample {
  Coefficients x;
  std::optional<Coefficients> slope;
  Form value;
};

/// The unknown vectors are x₀, g* = ∇f(x*), and one for each answer. Points are measured from x*,
/// and values and slopes are those of f − f(x*) − ⟨g*, · − x*⟩ and of r − r(x*) + ⟨g*, · − x*⟩.
struct Inequalities {
  static constexpr int start = 0;
  static constexpr int tilt = 1;

  int vectors = 0;
  int scalars = 0;
  /// The points and directions, each written out once in the unknown vectors.
  std::vector<Coefficients> named;
  Form measure;
  std::map<std::string, Form> at_most_zero;

  /// What a position of a Form's product stands for, in the unknown vectors.
  Coefficients meaning_of(int position) const {
    return position < 0 ? named[-1 - position] : Coefficients{{position, 1}};
  }

  /// x* comes first in each.
  std::vector<Sample> f;
  std::vector<Sample> r;
  std::vector<Coefficients> set;
};

/// Throws InputError if the guarantee makes no sense.
Inequalities inequalities_of(const Guarantee& guarantee);

using Multipliers = std::map<std::string, Rational>;

/// What is wrong, or nothing if the multipliers prove the guarantee.
std::optional<std::string> flaw_in(const Guarantee& guarantee, const Multipliers& multipliers);

/// A remainder that is singular needs a much slower test, and no solver gives one.
enum class Singular { allowed, refused };

std::optional<std::string> flaw_in(const Inequalities& inequalities, const Rational& bound,
                                   const Multipliers& multipliers, Singular singular);

}  // namespace optcheck::properties::detail
