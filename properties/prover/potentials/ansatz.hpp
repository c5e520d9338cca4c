#pragma once

#include "properties/language/theorem.hpp"

// What a potential may be made of. All is read off the claim, as formulas of its own language.

namespace optcheck::properties::detail::prover {

/// A potential is a sum of quantities, each times a polynomial in the factors.
struct Ansatz {
  struct Quantity {
    std::string formula;
    std::optional<std::pair<int, int>> vectors{};  ///< If it is the inner product of two of those.
    bool has_gradient = false;
  };
  struct Factor {
    enum class Kind {
      parameter,  ///< It has no k.
      counter,    ///< k, or a recurrence of numbers.
      total,      ///< A sum of numbers.
      decay,      ///< cᵏ.
    };

    std::string formula;
    Kind kind;
  };

  std::vector<std::string> vectors{};
  /// Those of the bound come first, and one of them is "1".
  std::vector<Quantity> quantities{};
  std::vector<Factor> factors{};
  /// The numbers that are no factors. A potential must hold however little they say.
  std::set<std::string> idle{};
  /// A hypothesis compares norms at each k, so their squares are read as inner products.
  bool writes_norms_out = false;
};

/// One term of a potential, but for its rational coefficient.
struct Summand {
  int quantity;
  std::vector<int> exponents;  ///< Of the factors.
  int degree_in_k = 0;

  int degree() const;
};

/// x*, or else a point that the line compares with, as a regret does. Empty if there is none.
std::string reference_point(const thm::Theorem& theorem, const std::set<int>& needed);

/// Of a function at a mean of points: the `fold` of its values at those.
std::optional<thm::Term> over_the_terms(const thm::Term& value, const std::string& fold);

/// In the order in which they are tried. The first leave out the numbers that neither
/// the line nor its method mentions.
std::vector<Ansatz> ansatzes_for(const thm::Theorem& theorem, const thm::Assertion& line);

}  // namespace optcheck::properties::detail::prover
