#include "properties/language/letters.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "properties/io/words.hpp"

namespace optcheck::properties::detail::thm {

namespace {

/// Where two letters have one name, the first is the one that is shown.
const std::vector<std::pair<std::string_view, std::string_view>>& letters() {
  // clang-format off
  static const std::vector<std::pair<std::string_view, std::string_view>> table{
      {"α", "alpha"}, {"β", "beta"}, {"γ", "gamma"}, {"δ", "delta"}, {"ε", "epsilon"},
      {"ζ", "zeta"}, {"η", "eta"}, {"θ", "theta"}, {"ι", "iota"}, {"κ", "kappa"}, {"λ", "lambda"},
      {"μ", "mu"}, {"ν", "nu"}, {"ξ", "xi"}, {"π", "pi"}, {"ρ", "rho"}, {"σ", "sigma"},
      {"τ", "tau"}, {"υ", "upsilon"}, {"φ", "phi"}, {"χ", "chi"}, {"ψ", "psi"}, {"ω", "omega"},
      {"Γ", "Gamma"}, {"Δ", "Delta"}, {"Θ", "Theta"}, {"Λ", "Lambda"}, {"Ξ", "Xi"}, {"Π", "Pi"},
      {"Σ", "Sigma"}, {"Φ", "Phi"}, {"Ψ", "Psi"}, {"Ω", "Omega"},
      {"µ", "mu"}, {"ϕ", "phi"}, {"ϵ", "epsilon"}, {"ϑ", "theta"},
      {"₀", "0"}, {"₁", "1"}, {"₂", "2"}, {"₃", "3"}, {"₄", "4"}, {"₅", "5"}, {"₆", "6"},
      {"₇", "7"}, {"₈", "8"}, {"₉", "9"}};
  // clang-format on
  return table;
}

}  // namespace

std::string in_ascii(std::string name) {
  if (characters_in(name) == name.size()) return name;
  for (const auto& [letter, spelling] : letters()) name = replaced(name, letter, spelling);
  return name;
}

std::string in_latin_lookalikes(std::string name) {
  constexpr std::string_view others = "аекорсухАВСЕНКМОРТХΑΒΕΗΚΜΝΟΡΤΧο";
  constexpr std::string_view latin = "aekopcyxABCEHKMOPTXABEHKMNOPTXo";
  for (std::size_t i = 0; i < latin.size(); ++i)
    name = replaced(name, others.substr(2 * i, 2), latin.substr(i, 1));
  return name;
}

std::string in_greek(const std::string& name) {
  const auto found = std::find_if(letters().begin(), letters().end(),
                                  [&](const auto& entry) { return entry.second == name; });
  return found == letters().end() ? name : std::string(found->first);
}

}  // namespace optcheck::properties::detail::thm
