#pragma once

#include "properties/language/pieces.hpp"
#include "properties/language/syntax.hpp"

namespace optcheck::properties::detail::thm {

/// A formula, or the rest of a line, in the one spelling that the grammar knows. What has a single
/// meaning is put into that, and what has two is refused with both.
class Reading {
 public:
  /// `keyword` is that of the line, if it is one. Throws Mistake.
  Reading(const Place& start, std::size_t end, std::optional<Keyword> keyword);

  const std::string& text() const { return text_; }
  /// Where the user typed what is at this offset of `text`.
  Place place_of(std::size_t offset) const;

  /// For a place at which the grammar cannot go on: the habit or the character that is the cause,
  /// and the line as it should be. Empty if none is known. In advice.cpp.
  std::string advice_at(const Place& place) const;

 private:
  void find_inner_products();
  void find_stars();
  void pair_bars();
  void find_range();
  void find_defined_index();
  void drop_full_stop();
  void refuse_decimal_commas() const;
  void join_factors();

  /// The piece is a factor, with no sign between it and the one before.
  bool is_juxtaposed(std::size_t i) const;
  bool may_be_decimal_comma(std::size_t i) const;
  /// Why a juxtaposed piece may be something other than the next factor. Empty if it may not.
  std::string doubt_about_factor(std::size_t i) const;
  /// The same, if it may belong to a divisor.
  std::string two_readings_at(std::size_t i) const;
  /// With a sign for each product.
  std::string as_line(Pieces pieces) const;
  std::string with_decimal_points() const;

  Place start_;
  std::size_t end_;
  std::optional<Keyword> keyword_;
  Pieces pieces_;
  std::string text_;
};

}  // namespace optcheck::properties::detail::thm
