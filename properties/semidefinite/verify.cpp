#include <fmt/format.h>

#include "properties/semidefinite/guarantee.hpp"

namespace optcheck::properties::detail {

namespace {

using Whole = mpz_class;

/// The lower triangle of a symmetric matrix.
using Triangle = std::vector<std::vector<Whole>>;

/// Elimination without rounding makes numbers too long beyond this many vectors.
constexpr std::size_t largest_singular_matrix = 64;

/// A positive multiple of the symmetric S for which the form's products sum to Σ Sᵢⱼ⟨vᵢ, vⱼ⟩.
Triangle matrix_of(const Form& form, const Inequalities& inequalities) {
  const auto weights = form.weights();
  Whole for_weights = 1;
  for (const auto& [pair, weight] : weights) for_weights = lcm(for_weights, weight.get_den());
  Whole for_vectors = 1;
  for (const Coefficients& vector : inequalities.named) {
    for (const auto& [i, entry] : vector) for_vectors = lcm(for_vectors, entry.get_den());
  }
  const int n = inequalities.vectors;
  std::map<int, std::map<int, Whole>> vectors;
  for (int a = -static_cast<int>(inequalities.named.size()); a < n; ++a) {
    for (const auto& [i, entry] : inequalities.meaning_of(a))
      vectors[a][i] = entry.get_num() * (for_vectors / entry.get_den());
  }

  // Σ weight·⟨a, b⟩ is the sum over a of ⟨a, its partner⟩.
  std::map<int, std::vector<Whole>> partners;
  for (const auto& [pair, weight] : weights) {
    const Whole factor = weight.get_num() * (for_weights / weight.get_den());
    std::vector<Whole>& partner = partners.try_emplace(pair.second, n).first->second;
    for (const auto& [j, entry] : vectors[pair.first]) partner[j] += factor * entry;
  }
  Triangle S;
  for (int i = 0; i < n; ++i) S.emplace_back(i + 1);
  for (const auto& [a, partner] : partners) {
    for (const auto& [i, entry] : vectors[a]) {
      for (int j = 0; j < n; ++j) S[std::max(i, j)][std::min(i, j)] += entry * partner[j];
    }
  }
  for (int i = 0; i < n; ++i) S[i][i] *= 2;
  return S;
}

/// Elimination in whole numbers. Rounding moves each entry by less than 1, and so each eigenvalue
/// by less than n, which is taken off the diagonal first. A row of zeros needs no such margin.
bool is_definite_despite_rounding(Triangle S) {
  constexpr int spare_bits = 256;
  const std::size_t n = S.size();
  std::vector<std::size_t> used;
  for (std::size_t i = 0; i < n; ++i) {
    bool is_zero = true;
    for (std::size_t j = 0; j < n; ++j) is_zero = is_zero && S[std::max(i, j)][std::min(i, j)] == 0;
    if (!is_zero) used.push_back(i);
  }
  for (std::vector<Whole>& row : S) {
    for (Whole& entry : row) entry <<= spare_bits;
  }
  for (auto pivot = used.begin(); pivot != used.end(); ++pivot) {
    if (S[*pivot][*pivot] <= 0) return false;
    for (auto i = pivot + 1; i != used.end(); ++i) {
      S[*i][*i] -= n;
      for (auto j = pivot + 1; j <= i; ++j)
        S[*i][*j] -= S[*i][*pivot] * S[*j][*pivot] / S[*pivot][*pivot];
    }
  }
  return true;
}

/// By Bareiss's elimination, whose divisions are exact: no pivot is negative, and the column of a
/// zero pivot is zero.
bool is_positive_semidefinite(Triangle S) {
  Whole previous = 1;
  for (std::size_t pivot = 0; pivot < S.size(); ++pivot) {
    if (S[pivot][pivot] < 0) return false;
    for (std::size_t i = pivot + 1; i < S.size(); ++i) {
      if (S[pivot][pivot] == 0 && S[i][pivot] != 0) return false;
      for (std::size_t j = pivot + 1; j <= i && S[pivot][pivot] != 0; ++j)
        S[i][j] = (S[i][j] * S[pivot][pivot] - S[i][pivot] * S[j][pivot]) / previous;
    }
    if (S[pivot][pivot] != 0) previous = S[pivot][pivot];
  }
  return true;
}

}  // namespace

/// Let rest = bound − measure + Σ multiplier·inequality. If rest ≥ 0 whatever the unknowns are,
/// then on a real problem, where no inequality is positive, measure ≤ bound.
std::optional<std::string> flaw_in(const Inequalities& inequalities, const Rational& bound,
                                   const Multipliers& multipliers, Singular singular) {
  Form rest{bound};
  rest.add(-1, inequalities.measure);
  for (const auto& [name, multiplier] : multipliers) {
    if (!inequalities.at_most_zero.contains(name))
      return fmt::format("the statement has no inequality '{:.40}'", name);
    if (multiplier < 0) return fmt::format("the multiplier of '{}' is negative", name);
    rest.add(multiplier, inequalities.at_most_zero.at(name));
  }
  if (!rest.scalars.empty()) return "the function values do not cancel";
  if (rest.constant < 0) return "the multipliers give a larger bound than the one stated";
  const Triangle S = matrix_of(rest, inequalities);
  if (is_definite_despite_rounding(S)) return std::nullopt;
  if (singular == Singular::refused || S.size() > largest_singular_matrix)
    return "what is left over is not positive definite, as it must be at this size";
  if (!is_positive_semidefinite(S)) return "what is left over is not positive semidefinite";
  return std::nullopt;
}

std::optional<std::string> flaw_in(const Guarantee& guarantee, const Multipliers& multipliers) {
  return flaw_in(inequalities_of(guarantee), guarantee.bound, multipliers, Singular::allowed);
}

}  // namespace optcheck::properties::detail
