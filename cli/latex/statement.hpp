#pragma once

#include "properties/language/theorem.hpp"

namespace optcheck::cli::detail::latex {

namespace thm = properties::detail::thm;

/// "Suppose that … Let … Then …", without the definitions that only its proof needs.
std::string statement_of(const thm::Theorem& theorem);

/// "Let …", with those. Empty if there are none.
std::string definitions_of_proof(const thm::Theorem& theorem);

/// What a line asserts, with its range of k, as a formula to display.
std::string formula_of(const thm::Theorem& theorem, const thm::Assertion& line);

/// A sentence that explains the symbols of `text` which `earlier` does not have. May be empty.
std::string notation_in(const thm::Theorem& theorem, const std::string& text,
                        const std::string& earlier = "");

}  // namespace optcheck::cli::detail::latex
