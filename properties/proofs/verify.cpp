#include <fmt/format.h>

#include "properties/proofs/guarantee.hpp"

namespace optcheck::properties::detail {

namespace {

using Square = std::vector<std::vector<Rational>>;

/// Twice the symmetric matrix S for which the form's inner products sum to Σ Sᵢⱼ⟨vᵢ, vⱼ⟩.
Square matrix_of(const Form& form, int n) {
  Square S(n, std::vector<Rational>(n));
  for (const auto& [factor, left, right] : form.products) {
    for (const auto& [i, a] : left) {
      const Rational scaled = factor * a;
      for (const auto& [j, b] : right) S[i][j] += scaled * b;
    }
  }
  for (int i = 0; i < n; ++i) {
    for (int j = 0; j <= i; ++j) S[i][j] = S[j][i] = S[i][j] + S[j][i];
  }
  return S;
}

/// By LDLᵀ, on the lower triangle: no pivot is negative, and the column of a zero pivot is zero.
bool is_positive_semidefinite(Square S) {
  for (std::size_t pivot = 0; pivot < S.size(); ++pivot) {
    if (S[pivot][pivot] < 0) return false;
    for (std::size_t i = pivot + 1; i < S.size(); ++i) {
      if (S[i][pivot] == 0) continue;
      if (S[pivot][pivot] == 0) return false;
      const Rational factor = S[i][pivot] / S[pivot][pivot];
      for (std::size_t j = pivot + 1; j <= i; ++j) S[i][j] -= factor * S[j][pivot];
    }
  }
  return true;
}

}  // namespace

/// Let rest = bound − measure + Σ multiplier·inequality. If rest ≥ 0 whatever the unknowns are,
/// then on a real problem, where no inequality is positive, measure ≤ bound.
std::optional<std::string> flaw_in(const Guarantee& guarantee, const Multipliers& multipliers) {
  const Inequalities inequalities = inequalities_of(guarantee);
  Form rest{guarantee.bound};
  rest.add(-1, inequalities.measure);
  for (const auto& [name, multiplier] : multipliers) {
    if (!inequalities.at_most_zero.contains(name))
      return fmt::format("the statement has no inequality '{:.40}'", name);
    if (multiplier < 0) return fmt::format("the multiplier of '{}' is negative", name);
    rest.add(multiplier, inequalities.at_most_zero.at(name));
  }
  if (!rest.scalars.empty()) return "the function values do not cancel";
  if (rest.constant < 0) return "the multipliers give a larger bound than the one stated";
  if (!is_positive_semidefinite(matrix_of(rest, inequalities.vectors)))
    return "what is left over is not positive semidefinite";
  return std::nullopt;
}

}  // namespace optcheck::properties::detail
