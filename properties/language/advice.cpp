// The part of Reading that names the habit behind a line which the grammar refuses.

#include <fmt/format.h>

#include "properties/io/unicode.hpp"
#include "properties/language/reading.hpp"

namespace optcheck::properties::detail::thm {

namespace {

/// "L-smooth" is smooth(L), and "mu-strongly convex" is strongly_convex(mu).
bool mend_classes(Pieces& pieces) {
  bool has_mended = false;
  for (std::size_t i = 0; i + 1 < pieces.size(); ++i) {
    const auto at = pieces.begin() + static_cast<std::ptrdiff_t>(i);
    const std::size_t dash = pieces[i + 1].is("-") ? 1 : 0;
    if (pieces[i].is("strongly") && i + dash + 1 < pieces.size() &&
        pieces[i + dash + 1].is("convex")) {
      pieces[i].text = "strongly_convex";
      pieces.erase(at + 1, at + 2 + static_cast<std::ptrdiff_t>(dash));
      has_mended = true;
    } else if (pieces[i].is("and") && i > 0) {
      pieces[i] = {Piece::Kind::sign, ",", 0};
      has_mended = true;
    }
  }
  for (std::size_t i = 2; i < pieces.size(); ++i) {
    if (!pieces[i - 1].is("-") || !pieces[i].is_among("smooth lipschitz Lipschitz strongly_convex"))
      continue;
    pieces[i - 2].text = fmt::format("{}({})", case_folded(pieces[i].text), pieces[i - 2].text);
    const auto at = pieces.begin() + static_cast<std::ptrdiff_t>(i);
    pieces.erase(at - 1, at + 1);
    has_mended = true;
  }
  return has_mended;
}

/// f'(x) is grad(f, x).
bool mend_primes(Pieces& pieces) {
  bool has_mended = false;
  for (std::size_t i = 1; i + 1 < pieces.size(); ++i) {
    if (!pieces[i].is("'") || !pieces[i + 1].is("(")) continue;
    pieces[i + 1].text += std::exchange(pieces[i - 1].text, "grad") + ", ";
    pieces[i].text.clear();
    has_mended = true;
  }
  return has_mended;
}

}  // namespace

std::string Reading::advice_at(const Place& place) const {
  const auto found = std::find_if(pieces_.begin(), pieces_.end(),
                                  [&](const Piece& piece) { return piece.origin == place.offset; });
  if (found == pieces_.end()) return "";
  const auto i = static_cast<std::size_t>(found - pieces_.begin());
  Pieces mended = pieces_;
  // An interval is refused at its start.
  bool has_decimal_comma = may_be_decimal_comma(i);
  for (std::size_t later = i;
       keyword_ == Keyword::number && found->is_among("( [") && later < pieces_.size(); ++later)
    has_decimal_comma = has_decimal_comma || may_be_decimal_comma(later);
  if (has_decimal_comma)
    return "a number has a decimal point, and no decimal comma; write " + with_decimal_points();
  if (keyword_ == Keyword::function && mend_classes(mended))
    return "a class is one word, with its constant in brackets; write " + as_line(mended);
  if (found->is("'") && mend_primes(mended))
    return "a prime is not read: a gradient is grad, and a subgradient is subgrad; write " +
           as_line(mended);
  const std::string pair = found->text + (i + 1 < pieces_.size() ? pieces_[i + 1].text : "");
  if (pair == ":=" || (i > 0 && pieces_[i - 1].is("=") && found->is("<"))) {
    if (pair == ":=") mended[i].text.clear();
    if (pair != ":=") std::swap(mended[i].text, mended[i - 1].text);
    return "the signs are =, <= and >=; write " + as_line(mended);
  }
  if (pair == "!=" || found->is("≠"))
    return "there is no 'not equal'; write a strict inequality, as in norm(v) > 0";
  if (found->is_among("and && ∧"))
    return "a line asserts one thing; start another in the place of 'and'";
  const auto is_for = [](const Piece& piece) { return piece.is("for"); };
  if (found->is_among(", ∈ in . …") && std::any_of(pieces_.begin(), found, is_for))
    return "k is a whole number, and its range is written 'for k >= 1' or 'for 1 <= k <= N'";
  if (found->is_among("if when for")) return keyword_ ? "" : "a range of k cannot stand here";
  if (i > 1 && pieces_[i - 1].is("T") && pieces_[i - 2].is("^"))
    return "there is no transpose; write dot(u, v)";
  if (found->text.starts_with('_')) return "a subscript must follow its name, before any power";
  if (is_juxtaposed(i)) {
    const std::string doubt = doubt_about_factor(i);
    return doubt.empty() ? "a product needs '*' between its factors; write " + as_line(pieces_)
                         : doubt;
  }
  if (found->text.size() == 1 && std::iscntrl(static_cast<unsigned char>(found->text[0])) != 0)
    return fmt::format("the control character {} has no meaning here", character_name(found->text));
  const bool is_foreign =
      found->kind == Piece::Kind::sign && !found->is_among("+ - * / ^ < > = , : ≤ ≥ ⩽ ⩾ ∈ ⇔ ⟺");
  return is_foreign ? fmt::format("'{}' ({}) has no meaning here", found->text,
                                  character_name(found->text))
                    : "";
}

}  // namespace optcheck::properties::detail::thm
