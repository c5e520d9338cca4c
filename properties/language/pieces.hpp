#pragma once

#include "properties/language/source.hpp"

// A formula as it was typed or pasted, cut into pieces that are each spelt as the grammar spells
// them.

namespace optcheck::properties::detail::thm {

struct Piece {
  enum class Kind {
    quoted,
    number,
    word,
    opening,
    closing,
    bars,    ///< Of a norm or an absolute value, until it is known whether they open or close.
    prefix,  ///< ∇, ∂ and √.
    suffix,  ///< ², and ₖ₊₁.
    sign
  };

  Kind kind;
  std::string text;
  std::size_t origin;  ///< In the source.
  bool follows_blank = false;
  bool follows_gap = false;  ///< Such as LaTeX's quad, which parts a formula from what comes next.

  bool is(std::string_view wanted) const { return text == wanted; }
  /// One of these, which are parted by spaces.
  bool is_among(std::string_view texts) const;
  /// A word such as `for`, which is no part of a formula.
  bool is_keyword() const;
  bool starts_operand() const;
  bool ends_operand() const;
};

struct Pieces : std::vector<Piece> {
  bool has_latex = false;

  std::string text() const;
};

/// Reads LaTeX, and the letters, dashes and spaces of a word processor. Throws Mistake.
Pieces pieces_of(const Place& start, std::size_t end);

/// The length of the blank, visible or not, that the text starts with. 0 if there is none.
std::size_t blank_at(std::string_view text);

}  // namespace optcheck::properties::detail::thm
