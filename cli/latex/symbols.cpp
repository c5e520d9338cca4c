#include "cli/latex/symbols.hpp"

#include <map>

#include "properties/io/unicode.hpp"
#include "properties/language/letters.hpp"
#include "properties/language/typeset.hpp"

namespace optcheck::cli::detail::latex {

namespace {

using Spellings = std::map<std::string_view, std::string_view>;

bool is_among(std::string_view characters, std::string_view character) {
  return character.size() > 1 && characters.find(character) != std::string_view::npos;
}

}  // namespace

std::optional<std::string> math_symbol(std::string_view character) {
  namespace pd = properties::detail;
  // clang-format off
  static const Spellings symbols{
      {"≤", "\\le "}, {"≥", "\\ge "}, {"≠", "\\ne "}, {"≈", "\\approx "}, {"∈", "\\in "},
      {"⊂", "\\subset "}, {"⊆", "\\subseteq "}, {"→", "\\to "}, {"↦", "\\mapsto "},
      {"⇒", "\\Rightarrow "}, {"⇔", "\\Leftrightarrow "}, {"−", "-"}, {"±", "\\pm "},
      {"·", "\\cdot "}, {"×", "\\times "}, {"∘", "\\circ "}, {"∩", "\\cap "}, {"∪", "\\cup "},
      {"‖", "\\|"}, {"⟨", "\\langle "}, {"⟩", "\\rangle "}, {"∇", "\\nabla "}, {"∂", "\\partial "},
      {"√", "\\surd "}, {"∞", "\\infty "}, {"∅", "\\emptyset "}, {"∀", "\\forall "},
      {"∃", "\\exists "}, {"∑", "\\sum "}, {"ℓ", "\\ell "}, {"ℝ", "\\mathbb{R}"}, {"′", "'"},
      {"⁻", "^{-}"}, {"ᵀ", "^{\\top}"}, {"½", "\\tfrac12 "}};
  // clang-format on
  if (const auto found = symbols.find(character); found != symbols.end())
    return std::string(found->second);
  if (is_among("₀₁₂₃₄₅₆₇₈₉ᵢⱼₖₙ₊", character)) return "_{" + pd::in_plain_letters(character) + '}';
  if (is_among("⁰¹²³⁴⁵⁶⁷⁸⁹ⁱᵏⁿ⁺", character)) return "^{" + pd::in_plain_letters(character) + '}';
  const std::string name = pd::thm::in_ascii(std::string(character));
  if (name == character) return std::nullopt;
  return pd::thm::latex_name(name) + ' ';
}

std::optional<std::string_view> text_symbol(std::string_view character) {
  static const Spellings symbols{{"–", "--"},     {"—", "---"},   {"“", "``"},        {"”", "''"},
                                 {"«", "``"},     {"»", "''"},    {"„", ",,"},        {"‘", "{`}"},
                                 {"’", "'"},      {"§", "\\S{}"}, {"…", "\\ldots{}"}, {"＄", "\\$"},
                                 {"\u00a0", "~"}, {"№", "No."}};
  const auto found = symbols.find(character);
  return found == symbols.end() ? std::nullopt : std::optional(found->second);
}

bool is_known_letter(std::string_view character) {
  return (character >= "А" && character <= "я") ||
         is_among("ЁёЄєІіЇїЎўҐґЂђЈјЉљЊњЋћЏџ", character) ||
         is_among(
             "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ"
             "ĂăĆćČčĎďĚěĞğİıŁłŃńŇňŐőŒœŘřŚśŞşŠšŤťŮůŰűŹźŻżŽž",
             character);
}

}  // namespace optcheck::cli::detail::latex
