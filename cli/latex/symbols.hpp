#pragma once

#include <optional>
#include <string>
#include <string_view>

// What a character outside ASCII is in LaTeX with amssymb.

namespace optcheck::cli::detail::latex {

std::optional<std::string> math_symbol(std::string_view character);
std::optional<std::string_view> text_symbol(std::string_view character);

/// pdfLaTeX takes it as it is: with the font encoding T2A, if it is Cyrillic.
bool is_known_letter(std::string_view character);

}  // namespace optcheck::cli::detail::latex
