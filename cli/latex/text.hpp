#pragma once

#include <string>
#include <string_view>

// From our kinds of text to LaTeX. Whatever a user has written stays text.

namespace optcheck::cli::detail::latex {

/// A character that pdfLaTeX has no glyph for becomes its code, as in [U+4E2D].
std::string as_text(std::string_view words);

/// One line of code, in typewriter.
std::string as_code(std::string_view line);

/// Of a formula that we have typeset, in which a name may have any letters.
std::string as_formula(std::string_view latex);

/// Text with such formulas between dollar signs.
std::string as_prose(std::string_view prose);

/// A line of an example, in which words and formulas stand side by side: "x[1] = [1/2], where d =
/// x".
std::string as_mathematics(std::string_view line);

/// On a line of its own, or on as many as it takes.
std::string displayed(const std::string& formula);

bool has_cyrillic(std::string_view text);

}  // namespace optcheck::cli::detail::latex
