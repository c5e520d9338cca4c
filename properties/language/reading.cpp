#include "properties/language/reading.hpp"

#include <fmt/format.h>

namespace optcheck::properties::detail::thm {

namespace {

int depth_change(const Piece& piece) {
  return piece.kind == Piece::Kind::opening ? 1 : piece.kind == Piece::Kind::closing ? -1 : 0;
}

bool is_whole_number(const Piece& piece) {
  return piece.kind == Piece::Kind::number &&
         piece.text.find_first_not_of("0123456789") == std::string::npos;
}

bool lacks_sign(const Pieces& pieces, std::size_t i) {
  if (i == 0 || !pieces[i - 1].ends_operand() || !pieces[i].starts_operand()) return false;
  const Piece& before = pieces[i - 1];
  if (before.is_among("sqrt ln log exp")) return false;
  if (pieces[i].is("[")) return false;
  return !pieces[i].is("(") || before.kind != Piece::Kind::word || before.is("k");
}

}  // namespace

Reading::Reading(const Place& start, std::size_t end, std::optional<Keyword> keyword)
    : start_(start), end_(end), keyword_(keyword), pieces_(pieces_of(start, end)) {
  if (keyword >= Keyword::assume) find_range();
  if (keyword == Keyword::let) find_defined_index();
  drop_full_stop();
  find_inner_products();
  find_stars();
  pair_bars();
  refuse_decimal_commas();
  join_factors();
  text_ = pieces_.text();
}

Place Reading::place_of(std::size_t offset) const {
  std::size_t reached = 0;
  for (const Piece& piece : pieces_) {
    reached += (piece.follows_blank ? 1 : 0) + piece.text.size();
    if (offset < reached) return {start_.source, piece.origin};
  }
  return {start_.source, end_};
}

/// "if k >= 1", ", k >= 1", "∀k >= 1" and "for each k".
void Reading::find_range() {
  int depth = 0;
  for (std::size_t i = 1; i + 1 < pieces_.size(); ++i) {
    depth += depth_change(pieces_[i - 1]);
    const auto opens_range = [&](std::size_t at) {
      return at + 1 < pieces_.size() && pieces_[at].is_among("for if when whenever forall ∀") &&
             pieces_[at + 1].kind != Piece::Kind::sign && !pieces_[at + 1].is_among("( [");
    };
    const auto is_bound = [&](std::size_t at) {
      return at + 1 < pieces_.size() && pieces_[at].is("k") && pieces_[at + 1].is_among("> ≥ ⩾") &&
             std::ranges::none_of(pieces_,
                                  [](const Piece& piece) { return piece.is_among("⟨ for"); }) &&
             pieces_.back().kind == Piece::Kind::number;
    };
    const bool may_end = pieces_[i - 1].kind != Piece::Kind::sign || pieces_[i - 1].is("*");
    if (depth > 0 || !may_end || pieces_[i - 1].is_keyword()) continue;
    if (pieces_[i].is(",") && opens_range(i + 1)) {
      pieces_.erase(pieces_.begin() + static_cast<std::ptrdiff_t>(i));
    } else if (pieces_[i].follows_gap && is_bound(i)) {
      pieces_.insert(pieces_.begin() + static_cast<std::ptrdiff_t>(i), Piece(pieces_[i]));
    } else if (!opens_range(i) && !(pieces_[i].is(",") && is_bound(i + 1))) {
      continue;
    }
    pieces_[i] = {Piece::Kind::word, "for", pieces_[i].origin, true};
    pieces_[i + 1].follows_blank = true;
    if (pieces_[i + 1].is_among("any each")) pieces_[i + 1].text = "all";
    return;
  }
}

/// Word writes a subscript as x_(k+1). In a formula that could be a call, so read_subscripts
/// decides.
void Reading::find_defined_index() {
  const auto end = std::ranges::find_if(pieces_, [](const Piece& piece) { return piece.is(")"); });
  if (end == pieces_.end() || pieces_.size() < 2 || !pieces_[0].text.ends_with('_') ||
      !pieces_[1].is("("))
    return;
  pieces_[0].text.pop_back();
  pieces_[1].text = "[";
  end->text = "]";
}

void Reading::drop_full_stop() {
  if (pieces_.size() > 1 && pieces_.back().is_among(". ; ,")) pieces_.pop_back();
}

/// No comparison has the shape < …, … >.
void Reading::find_inner_products() {
  for (std::size_t first = pieces_.size(); first-- > 0;) {
    if (!pieces_[first].is("<") || (first + 1 < pieces_.size() && pieces_[first + 1].is("=")))
      continue;
    if (first > 0 && pieces_[first - 1].ends_operand() && first + 1 < pieces_.size() &&
        pieces_[first + 1].follows_blank)
      continue;
    int depth = 0;
    int commas = 0;
    for (std::size_t i = first + 1; i < pieces_.size() && (depth += depth_change(pieces_[i])) >= 0;
         ++i) {
      if (depth > 0) continue;
      commas += pieces_[i].is(",") ? 1 : 0;
      if (pieces_[i].is(">") && commas == 1) {
        std::tie(pieces_[first].kind, pieces_[first].text) = std::pair(Piece::Kind::opening, "⟨");
        std::tie(pieces_[i].kind, pieces_[i].text) = std::pair(Piece::Kind::closing, "⟩");
      }
      if (pieces_[i].is_among("< > =") || pieces_[i].is_keyword() || pieces_[first].is("⟨")) break;
    }
  }
}

/// x* and f* are names, unless a factor follows. Any other name takes a star only where no product
/// could be meant, which a*-b could.
void Reading::find_stars() {
  for (std::size_t i = 1; i < pieces_.size(); ++i) {
    Piece& name = pieces_[i - 1];
    if (!pieces_[i].is("*") || pieces_[i].follows_blank || name.kind != Piece::Kind::word) continue;
    const auto at = [&](std::size_t ahead) {
      return i + ahead < pieces_.size() ? pieces_[i + ahead] : Piece{Piece::Kind::sign, ",", 0};
    };
    const bool opens_bars =
        at(1).kind == Piece::Kind::bars && !at(2).follows_blank && at(2).starts_operand();
    const bool is_product =
        at(1).starts_operand() || opens_bars || (at(1).is("*") && !at(1).follows_blank);
    const bool could_be_product =
        at(1).is_among("+ -") || at(1).kind == Piece::Kind::bars || at(1).is_keyword();
    const bool is_optimum =
        name.is("x") || (name.is_among("f F phi φ ϕ Phi Φ") && at(1).kind != Piece::Kind::bars &&
                         at(1).follows_blank);
    if (is_product || (could_be_product && !is_optimum)) continue;
    name.text += "star";
    pieces_.erase(pieces_.begin() + static_cast<std::ptrdiff_t>(i));
  }
}

void Reading::pair_bars() {
  int open = 0;
  for (std::size_t i = 0; i < pieces_.size(); ++i) {
    if (pieces_[i].kind != Piece::Kind::bars) continue;
    const bool closes = open > 0 && pieces_[i - 1].ends_operand();
    pieces_[i].kind = closes ? Piece::Kind::closing : Piece::Kind::opening;
    open += closes ? -1 : 1;
  }
}

bool Reading::may_be_decimal_comma(std::size_t i) const {
  return i > 0 && i + 1 < pieces_.size() && pieces_[i].is(",") && !pieces_[i].follows_blank &&
         !pieces_[i + 1].follows_blank && is_whole_number(pieces_[i - 1]) &&
         is_whole_number(pieces_[i + 1]);
}

std::string Reading::with_decimal_points() const {
  Pieces mended = pieces_;
  for (std::size_t i = 0; i < pieces_.size(); ++i) {
    if (!may_be_decimal_comma(i)) continue;
    mended[i].text = ".";
    i += 2;
  }
  return as_line(mended);
}

/// Only a list, min and max take any number of items, so only there do both readings fit. A comma
/// between digits is in doubt if the others have a space, or if an item would be −0 or 05.
void Reading::refuse_decimal_commas() const {
  for (std::size_t first = 0; first < pieces_.size(); ++first) {
    const bool is_call =
        first > 0 && pieces_[first].is("(") && pieces_[first - 1].is_among("min max");
    if (!is_call && !(pieces_[first].is("[") && keyword_ != Keyword::number)) continue;
    std::optional<std::size_t> tight;
    bool is_in_doubt = false;
    int depth = 0;
    for (std::size_t i = first + 1;
         i + 1 < pieces_.size() && (depth += depth_change(pieces_[i])) >= 0; ++i) {
      if (depth > 0 || !pieces_[i].is(",")) continue;
      is_in_doubt = is_in_doubt || pieces_[i + 1].follows_blank;
      if (!may_be_decimal_comma(i)) continue;
      tight = tight.value_or(i);
      const std::string& after = pieces_[i + 1].text;
      is_in_doubt = is_in_doubt || (after.size() > 1 && after[0] == '0') ||
                    (pieces_[i - 1].is("0") && pieces_[i - 2].is_among("+ - * / ^"));
    }
    if (!tight || !is_in_doubt) continue;
    Pieces apart = pieces_;
    for (std::size_t i = 1; i < apart.size(); ++i) apart[i].follows_blank |= apart[i - 1].is(",");
    throw Mistake{{start_.source, pieces_[*tight].origin},
                  fmt::format("this may be a decimal comma; write either {} or {}",
                              with_decimal_points(), as_line(apart))};
  }
}

bool Reading::is_juxtaposed(std::size_t i) const { return lacks_sign(pieces_, i); }

std::string Reading::as_line(Pieces pieces) const {
  for (std::size_t i = pieces.size(); i-- > 0;) {
    if (!lacks_sign(pieces, i)) continue;
    pieces[i].text.insert(0, "*");
    pieces[i].follows_blank = false;
  }
  if (!keyword_) return '\'' + pieces.text() + '\'';
  return fmt::format("'{}{}'", keywords.at(static_cast<std::size_t>(*keyword_)), pieces.text());
}

std::string Reading::two_readings_at(std::size_t i) const {
  if (pieces_[i].is_among("∇ ∂")) return "";  // Nothing is divided by a point.
  if (i > 1 && pieces_[i - 2].is("√") && pieces_[i].kind == Piece::Kind::word &&
      (i + 1 == pieces_.size() || !pieces_[i + 1].is_among("( ["))) {
    Pieces under = pieces_;
    under.insert(under.begin() + static_cast<std::ptrdiff_t>(i + 1),
                 {Piece::Kind::closing, ")", 0});
    under.insert(under.begin() + static_cast<std::ptrdiff_t>(i - 1),
                 {Piece::Kind::opening, "(", 0});
    return fmt::format(
        "this factor may be under the '√' or not, and a product needs '*'; write either {} or {}",
        as_line(under), as_line(pieces_));
  }
  const auto ends_run = [&](std::size_t at) {
    const bool is_unary = at > 0 && pieces_[at].is_among("+ -") && !pieces_[at - 1].ends_operand();
    return (pieces_[at].kind == Piece::Kind::sign && !pieces_[at].is("^") && !is_unary) ||
           pieces_[at].is_keyword();
  };
  std::size_t first = i;
  for (int depth = 0; first > 0 && (depth -= depth_change(pieces_[first - 1])) >= 0; --first) {
    if (depth == 0 && ends_run(first - 1)) break;
  }
  if (first == 0 || !pieces_[first - 1].is("/")) return "";
  std::size_t end = i;
  for (int depth = 0; end < pieces_.size() && (depth += depth_change(pieces_[end])) >= 0; ++end) {
    if (depth == 0 && ends_run(end)) break;
  }
  Pieces below = pieces_;
  below.insert(below.begin() + static_cast<std::ptrdiff_t>(end), {Piece::Kind::closing, ")", 0});
  below.insert(below.begin() + static_cast<std::ptrdiff_t>(first), {Piece::Kind::opening, "(", 0});
  return fmt::format(
      "this factor may be under the '/' or not, and a product needs '*'; write either {} or {}",
      as_line(below), as_line(pieces_));
}

std::string Reading::doubt_about_factor(std::size_t i) const {
  const auto at = [&](std::size_t ahead) {
    return i + ahead < pieces_.size() ? pieces_[i + ahead] : Piece{Piece::Kind::sign, "", 0};
  };
  const auto is_number = [&](std::size_t ahead) { return at(ahead).kind == Piece::Kind::number; };
  const bool is_fraction =
      at(0).text.starts_with("(1") || at(0).text.starts_with("(2") ||
      at(0).text.starts_with("(3") ||
      (at(0).text.empty() && is_number(3) && at(4).is(")") && is_number(7) && at(8).is(")"));
  if (is_fraction && pieces_[i - 1].kind == Piece::Kind::number &&
      !(i > 1 && pieces_[i - 2].is("^")))
    return "this may be a mixed number or a product; write '+' or '*' before the fraction";
  if (at(0).is("(") && is_number(1) && at(2).is(")"))
    return "this may be the number of an equation or a factor; leave it out, or write '*' before "
           "it";
  if (is_number(0) && !is_fraction)
    return "this number may be a factor, or part of what stands before it; write '*' before it, or "
           "brackets around the whole";
  const auto is_relation = [](const Piece& piece) { return piece.is_among("< > = ≤ ≥ ⩽ ⩾"); };
  const bool may_be_range =
      at(0).is("k") && at(0).follows_blank && at(1).is_among("> ≥ ⩾") &&
      std::any_of(pieces_.begin(), pieces_.begin() + static_cast<std::ptrdiff_t>(i), is_relation);
  if (may_be_range || at(0).follows_gap)
    return "this may be a factor or the range of k; write '*' or 'for' before it";
  return two_readings_at(i);
}

/// α∇f(x) needs no sign between its factors, and nor does any product in LaTeX.
void Reading::join_factors() {
  std::vector<std::size_t> joints;
  for (std::size_t i = 0; i < pieces_.size(); ++i) {
    if (!is_juxtaposed(i) || !(pieces_.has_latex || pieces_[i].is_among("∇ ∂ √ ⟨"))) continue;
    if (const std::string doubt = doubt_about_factor(i); !doubt.empty())
      throw Mistake{{start_.source, pieces_[i].origin}, doubt};
    joints.push_back(i);
  }
  for (; !joints.empty(); joints.pop_back()) {
    const auto factor = pieces_.begin() + static_cast<std::ptrdiff_t>(joints.back());
    factor->follows_blank = false;
    pieces_.insert(factor, {Piece::Kind::sign, "*", factor->origin});
  }
}

}  // namespace optcheck::properties::detail::thm
