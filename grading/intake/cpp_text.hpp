#pragma once

#include "grading/intake/definition.hpp"

// Just enough of C++'s syntax to find where a definition begins and ends.

namespace optcheck::grading::detail {

/// Whether it has a function with a body, or a variable, of that name.
bool defines_in_cpp(std::string_view text, std::string_view name);
std::optional<Definition> definition_in_cpp(std::string_view text, std::string_view name);

/// If the line is in the body of a function, that body becomes `new_body`. Otherwise the
/// declaration or directive that holds the line is blanked. Every line keeps its number.
std::string without_definition_at(std::string text, int line, std::string_view new_body);

}  // namespace optcheck::grading::detail
