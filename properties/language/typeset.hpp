#pragma once

#include "properties/language/theorem.hpp"

// Formulas as LaTeX, without dollar signs: for KaTeX, Markdown, the terminal and TeX.

namespace optcheck::properties::detail::thm {

enum class Setting {
  in_line,
  displayed,  ///< Fractions are stacked. One that is longer than a line is `broken`.
  broken,     ///< Likewise, and TeX can break it wherever it has to.
};

std::string typeset(const Theorem& theorem, const Term& term, Setting setting = Setting::in_line);

/// x0 is x₀, xstar is x*, xplus is x⁺ and xbar is x̄.
std::string latex_name(const std::string& name);

/// The name of what is minimised: that of the function, or φ for a sum.
std::string latex_objective(const Theorem& theorem);

/// The width of a formula in digits, or rather more. The narrowest line is that of a 4:3 slide.
double glyphs_in(std::string_view latex);
inline constexpr double glyphs_in_a_line = 60;

}  // namespace optcheck::properties::detail::thm
