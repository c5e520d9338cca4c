#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace optcheck::cli {

/// Visits the pieces of a text in order: prose, and what stands between pairs of dollar signs.
void split_formulas(std::string_view text,
                    const std::function<void(std::string_view piece, bool is_formula)>& visit);

/// Prose with LaTeX between dollar signs, as Unicode for a terminal. What it does not know, it
/// leaves as written.
std::string plain_math(std::string_view text);

}  // namespace optcheck::cli
