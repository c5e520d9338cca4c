#include "cli/latex/text.hpp"

#include <fmt/format.h>

#include "cli/latex/symbols.hpp"
#include "cli/output/plain_math.hpp"
#include "properties/io/unicode.hpp"
#include "properties/io/words.hpp"
#include "properties/language/typeset.hpp"

namespace optcheck::cli::detail::latex {

namespace {

namespace pd = properties::detail;

/// A longer word may be broken anywhere.
constexpr int longest_word = 20;

std::string ascii_as_text(char c) {
  if (std::string_view("#$%&_{}").find(c) != std::string_view::npos) return {'\\', c};
  switch (c) {
    case '\\': return "\\textbackslash{}";
    case '~': return "\\textasciitilde{}";
    case '^': return "\\textasciicircum{}";
    case '<': return "\\textless{}";
    case '>': return "\\textgreater{}";
    case '|': return "\\textbar{}";
    case '"': return "''";
    case '`': return "{`}";
    case '[': return "{[}";
    case ']': return "{]}";
    default: return {c < ' ' || c == '\x7f' ? ' ' : c};
  }
}

std::string character_as_text(std::string_view character) {
  if (character < "\x80") return ascii_as_text(character[0]);
  if (const auto text = text_symbol(character)) return std::string(*text);
  if (const auto symbol = math_symbol(character)) return "${}" + *symbol + "{}$";
  if (is_known_letter(character)) return std::string(character);
  const std::string name = pd::character_name(character);
  return "{[}" + name.substr(0, name.find(' ')) + "{]}";
}

}  // namespace

std::string as_text(std::string_view words) {
  std::string text;
  for (int length = 0; !words.empty();) {
    const std::string_view character = pd::first_character(words);
    words.remove_prefix(character.size());
    length = character == " " ? 0 : length + 1;
    if (length > longest_word) text += "\\allowbreak{}";
    const std::string own = character_as_text(character);
    if (own.starts_with("{[}U")) text += "\\allowbreak{}";
    // Two of these would be joined into another sign.
    text += own + (character == "-" && words.starts_with('-') ? "{}" : "");
  }
  return pd::replaced(text, "{}$${}", "");
}

std::string as_code(std::string_view line) {
  const std::size_t indent = std::min(line.find_first_not_of(' '), line.size());
  return fmt::format("\\texttt{{\\mbox{{{}}}{}}}",
                     std::string(std::min<std::size_t>(indent, 24), '~'),
                     pd::replaced(as_text(line.substr(indent)), "''", "\\symbol{34}"));
}

std::string as_formula(std::string_view latex) {
  std::string formula;
  while (!latex.empty()) {
    const std::string_view character = pd::first_character(latex);
    latex.remove_prefix(character.size());
    formula +=
        character.size() == 1 ? std::string(character) : "\\text{" + as_text(character) + '}';
  }
  return pd::replaced(formula, "\\text{}", "");
}

std::string as_prose(std::string_view prose) {
  std::string text;
  split_formulas(prose, [&](std::string_view piece, bool is_formula) {
    text += is_formula ? '$' + as_formula(piece) + '$' : as_text(piece);
  });
  return text;
}

std::string displayed(const std::string& formula) {
  return pd::thm::glyphs_in(formula) <= pd::thm::glyphs_in_a_line
             ? "\\[ " + as_formula(formula) + " \\]\n"
             : "\\begin{center}$\\displaystyle " + as_formula(formula) + "$\\end{center}\n";
}

bool has_cyrillic(std::string_view text) {
  return text.find_first_of("\xd0\xd1\xd2") != std::string_view::npos;
}

}  // namespace optcheck::cli::detail::latex
