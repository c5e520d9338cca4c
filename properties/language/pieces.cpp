#include "properties/language/pieces.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "properties/io/unicode.hpp"
#include "properties/io/words.hpp"
#include "properties/language/letters.hpp"
#include "properties/language/syntax.hpp"

namespace optcheck::properties::detail::thm {

namespace {

using PieceKind = Piece::Kind;

bool is_listed(std::string_view text, std::string_view list) {
  for (std::size_t at = 0; !text.empty() && (at = list.find(text, at)) != std::string_view::npos;
       ++at) {
    const std::size_t end = at + text.size();
    if ((at == 0 || list[at - 1] == ' ') && (end == list.size() || list[end] == ' ')) return true;
  }
  return false;
}

bool is_in_range(std::string_view character, std::string_view first, std::string_view last) {
  return character >= first && character <= last;  // UTF-8 sorts as its characters do.
}

bool is_digit_at(std::string_view text, std::size_t at) {
  return at < text.size() && std::isdigit(static_cast<unsigned char>(text[at])) != 0;
}

bool is_letter(std::string_view character) {
  return std::isalnum(static_cast<unsigned char>(character[0])) != 0 || character == "_" ||
         character == "µ" || is_in_range(character, "Α", "ϵ") || is_in_range(character, "Ё", "ё") ||
         is_in_range(character, "₀", "₉");
}

/// An equation editor's italics and wide forms are plain letters, and each dash is a minus.
std::string plain_character(std::string_view typed) {
  static const std::map<std::string_view, std::string_view> signs{
      {"−", "-"},      {"∗", "*"},      {"∙", "*"},      {"•", "*"},      {"\u2062", "*"},
      {"∕", "/"},      {"⁄", "/"},      {"≦", "≤"},      {"≧", "≥"},      {"〖", "("},
      {"〗", ")"},     {"∥", "‖"},      {"∣", "|"},      {"★", "⋆"},      {"ℎ", "h"},
      {"\u2329", "⟨"}, {"\u3008", "⟨"}, {"\u232A", "⟩"}, {"\u3009", "⟩"}, {"·", "*"},
      {"⋅", "*"},      {"×", "*"},      {"÷", "/"},      {"′", "'"},      {"’", "'"}};
  if (typed.size() == 1) return std::string(typed);
  if (signs.contains(typed)) return std::string(signs.at(typed));
  if (is_in_range(typed, "‐", "―")) return "-";
  const bool is_styled = is_in_range(typed, "𝐀", "𝟿") || is_in_range(typed, "！", "～");
  return is_styled ? in_plain_letters(typed) : std::string(typed);
}

PieceKind kind_of(std::string_view character) {
  if (is_listed(character, "( [ ⟨")) return PieceKind::opening;
  if (is_listed(character, ") ] ⟩")) return PieceKind::closing;
  if (is_listed(character, "‖ |")) return PieceKind::bars;
  if (is_listed(character, "∇ ∂ √")) return PieceKind::prefix;
  if (is_listed(character, "² ³ ⁴ ᵏ ₖ ᵢ ₊ ₋")) return PieceKind::suffix;
  return character == "∞" || character == "?" ? PieceKind::number : PieceKind::sign;
}

class Cutter {
 public:
  Cutter(const Place& start, std::size_t end)
      : source_(start.source),
        text_(std::string_view(source_->text).substr(0, end)),
        at_(start.offset) {}

  Pieces run() {
    while (!rest().empty()) read_one();
    return std::move(pieces_);
  }

 private:
  std::string_view rest() const { return text_.substr(at_); }

  bool skip(std::string_view wanted) {
    if (!rest().starts_with(wanted)) return false;
    at_ += wanted.size();
    return true;
  }

  void add(PieceKind kind, std::string text) {
    pieces_.push_back({kind, std::move(text), origin_, std::exchange(has_blank_, false),
                       std::exchange(has_gap_, false)});
    is_word_closed_ = false;
  }

  bool touches(PieceKind kind) const {
    return !has_blank_ && !pieces_.empty() && pieces_.back().kind == kind;
  }

  void skip_blanks() {
    while (const std::size_t length = rest().starts_with('#')
                                          ? std::min(rest().find('\n'), rest().size())
                                          : blank_at(rest())) {
      at_ += length;
      has_blank_ = true;
    }
  }

  void read_one() {
    skip_blanks();
    origin_ = at_;
    if (at_ < text_.size() && std::isalpha(static_cast<unsigned char>(text_[at_])) != 0)
      return add_character({text_[at_++]});
    if (rest().empty() || read_quoted() || read_script() || read_superscript() || read_number())
      return;
    if (skip("\\")) return read_command();
    if (skip("{,}")) return add(PieceKind::sign, ",");
    if (rest()[0] == '{') return read_group("(", ")");
    if (skip("||")) return add(PieceKind::bars, "||");
    const std::string_view typed = first_character(rest());
    at_ += typed.size();
    if (typed == "$") {
      pieces_.has_latex = has_gap_ = true;
    } else if (typed == "&" && !rest().starts_with('&') && !touches(PieceKind::sign)) {
      has_blank_ = true;  // It only aligns.
    } else if (is_listed(typed, "½ ⅓ ⅔ ¼ ¾")) {
      add(PieceKind::number, '(' + replaced(in_plain_letters(typed), "⁄", "/") + ')');
    } else {
      add_character(plain_character(typed));
    }
  }

  void add_character(const std::string& character) {
    if (character == "⋆" && touches(PieceKind::word)) return mark_star();
    if (!is_letter(character)) return add(kind_of(character), character);
    const bool is_subscript = is_in_range(character, "₀", "₉");
    if (touches(PieceKind::word) && (!is_word_closed_ || character == "_" || is_subscript)) {
      pieces_.back().text += character;
      is_word_closed_ = false;
    } else if (is_subscript && touches(PieceKind::suffix) && pieces_.back().is_among("₊ ₋")) {
      add(PieceKind::suffix, character);
    } else if (is_subscript && follows_norm()) {
      require_euclidean(in_ascii(character));
    } else if (is_digit_at(character, 0) && touches(PieceKind::number)) {
      pieces_.back().text += character;
    } else {
      add(is_digit_at(character, 0) ? PieceKind::number : PieceKind::word, character);
    }
  }

  bool read_quoted() {
    const std::string_view closing = skip("\"") ? "\"" : skip("“") ? "”" : skip("«") ? "»" : "";
    if (closing.empty()) return false;
    while (!rest().empty() && !skip(closing))
      at_ += rest().starts_with("\\\"") || rest().starts_with("\\\\") ? 2 : 1;
    add(PieceKind::quoted, std::string(text_.substr(origin_, at_ - origin_)));
    return true;
  }

  bool read_number() {
    if (!is_digit_at(rest(), rest()[0] == '.' ? 1 : 0) ||
        (touches(PieceKind::word) && !is_word_closed_))
      return false;
    const auto skip_digits = [&] {
      while (is_digit_at(text_, at_)) ++at_;
    };
    skip_digits();
    // The fraction slash makes one number of 1⁄2, as ½ is.
    if (const std::size_t slash = at_; skip("⁄")) {
      skip_digits();
      const std::string_view typed = text_.substr(origin_, at_ - origin_);
      if (!typed.ends_with("⁄") && !rest().starts_with('.')) {
        add(PieceKind::number, '(' + replaced(typed, "⁄", "/") + ')');
        return true;
      }
      at_ = slash;
    }
    if (skip(".")) skip_digits();
    if (const std::size_t end = at_; skip("e") || skip("E")) {
      static_cast<void>(skip("+") || skip("-") || skip("−"));
      is_digit_at(text_, at_) ? skip_digits() : static_cast<void>(at_ = end);
    }
    add(PieceKind::number, std::string(text_.substr(origin_, at_ - origin_)));
    return true;
  }

  /// 10⁻³ and b¹². The grammar itself reads a single ², ³ or ⁴.
  bool read_superscript() {
    const std::size_t start = at_;
    std::string exponent = skip("⁻") ? "-" : "";
    while (!rest().empty() && is_listed(first_character(rest()), "⁰ ¹ ² ³ ⁴ ⁵ ⁶ ⁷ ⁸ ⁹")) {
      exponent += in_plain_letters(first_character(rest()));
      at_ += first_character(rest()).size();
    }
    if (exponent.empty() || is_listed(exponent, "- 2 3 4")) {
      at_ = start;
      return false;
    }
    add(PieceKind::sign, "^");
    add(PieceKind::number, exponent[0] == '-' ? '(' + exponent + ')' : exponent);
    return true;
  }

  void mark_star() {
    pieces_.back().text += "star";
    is_word_closed_ = true;
  }

  /// The last piece ends a norm, or its square.
  bool follows_norm() const {
    const auto last = std::find_if(pieces_.rbegin(), pieces_.rend(),
                                   [](const Piece& piece) { return !piece.is_among("^ 2 ² ( )"); });
    return last != pieces_.rend() && last->is_among("‖ ||") && !has_blank_ &&
           !pieces_.back().is_among("^ (");
  }

  void require_euclidean(std::string_view subscript) const {
    if (subscript == "2") return;
    throw Mistake{{source_, origin_},
                  "the only norms are the Euclidean one, and norm(v, psi) of a mirror map"};
  }

  /// x^*, x_{k+1} and ‖v‖_2. A name takes in any other underscore.
  bool read_script() {
    if (rest()[0] != '^' && rest()[0] != '_') return false;
    const bool is_below = rest()[0] == '_';
    ++at_;
    if (touches(PieceKind::word)) {
      for (const char* const star :
           {"{*}", "{\\star}", "{\\ast}", "\\star", "\\ast", "⋆", "∗", "*"}) {
        // a_*b is a product.
        if ((is_below && *star == '*' && !pieces_.back().is("x")) || !skip(star)) continue;
        mark_star();
        return true;
      }
      if (is_below && rest().starts_with('{')) {
        if (const Piece& name = pieces_.back(); pieces_.has_latex && name.is_among("min max"))
          throw Mistake{
              {source_, name.origin},
              fmt::format("a range is no subscript; write {}(0 <= i <= k, …)", name.text)};
        read_group("[", "]");
        return true;
      }
    } else if (is_below && follows_norm() && !is_letter_of_name()) {
      require_euclidean(skip("2") || skip("{2}") ? "2" : "");
      return true;
    }
    --at_;
    return false;
  }

  /// In ‖_v‖ the bars open.
  bool is_letter_of_name() const {
    return std::count_if(pieces_.begin(), pieces_.end(),
                         [](const Piece& piece) { return piece.is_among("‖ ||"); }) %
               2 ==
           1;
  }

  /// What stands in braces, or else one character or command, as LaTeX reads an argument.
  void read_group(const char* opening, const char* closing) {
    if (++depth_ > deepest_brackets)
      throw Mistake{
          {source_, at_},
          fmt::format("brackets are nested deeper than the limit of {}", deepest_brackets)};
    if (*opening != '\0') add(PieceKind::opening, opening);
    skip_blanks();
    const Place brace{source_, origin_ = at_};
    if (skip("{")) {
      for (skip_blanks(); !skip("}"); skip_blanks()) {
        if (rest().empty()) throw Mistake{brace, "this '{' is not closed"};
        read_one();
      }
    } else if (is_digit_at(text_, at_)) {
      add(PieceKind::number, {text_[at_++]});
    } else {
      read_one();
    }
    if (*closing != '\0') add(PieceKind::closing, closing);
    --depth_;
  }

  void read_command() {
    static const std::map<std::string_view, std::string_view> signs{
        {"le", "≤"},       {"leq", "≤"},   {"leqslant", "≤"}, {"ge", "≥"},     {"geq", "≥"},
        {"geqslant", "≥"}, {"lt", "<"},    {"gt", ">"},       {"cdot", "*"},   {"times", "*"},
        {"in", "∈"},       {"iff", "⇔"},   {"infty", "∞"},    {"forall", "∀"}, {"nabla", "∇"},
        {"partial", "∂"},  {"|", "‖"},     {"Vert", "‖"},     {"lVert", "‖"},  {"rVert", "‖"},
        {"vert", "|"},     {"lvert", "|"}, {"rvert", "|"},    {"langle", "⟨"}, {"rangle", "⟩"}};
    pieces_.has_latex = true;
    const auto is_part = [](unsigned char c) { return std::isalpha(c) != 0; };
    std::string name(rest().begin(), std::find_if_not(rest().begin(), rest().end(), is_part));
    if (name.empty()) name = first_character(rest());
    at_ += name.size();
    if (name.starts_with("var")) name.erase(0, 3);
    if (signs.contains(name)) return add_character(std::string(signs.at(name)));
    if (name == " " || is_listed(name, ", ; : ! quad qquad [ ] ( ) \\")) {
      has_blank_ = true;
      has_gap_ = has_gap_ || !(name == " " || is_listed(name, ", : !"));
    } else if (name == "{" || name == "}") {
      add_character(name == "{" ? "(" : ")");
    } else if (in_greek(name) != name || is_listed(name, "ln log exp min max")) {
      add(PieceKind::word, name);
      is_word_closed_ = true;
    } else if (is_listed(name, "frac dfrac tfrac")) {
      add(PieceKind::prefix, "");
      add(PieceKind::opening, "(");
      read_group("(", ")");
      add(PieceKind::sign, "/");
      read_group("(", ")");
      add(PieceKind::closing, ")");
    } else if (name == "sqrt" && !rest().starts_with('[')) {
      add(PieceKind::word, name);
      read_group("(", ")");
    } else if (is_listed(name, "bar overline text mathrm mathit mathbf boldsymbol operatorname")) {
      is_word_closed_ = true;
      read_group("", "");
      if (is_listed(name, "bar overline") && touches(PieceKind::word)) pieces_.back().text += "bar";
      is_word_closed_ = true;
    } else if (!is_listed(name, "left right big Big bigl bigr Bigl Bigr displaystyle")) {
      throw Mistake{{source_, origin_},
                    fmt::format("LaTeX's \\{:.40} is not read{}", name,
                                name == "sum"    ? "; write sum(i < k, …)"
                                : name == "sqrt" ? " with a degree; write a power"
                                                 : "")};
    }
  }

  std::shared_ptr<const SourceText> source_;
  std::string_view text_;
  std::size_t at_;
  std::size_t origin_ = 0;  ///< Of the piece that is being read.
  Pieces pieces_;
  bool has_blank_ = false;
  bool has_gap_ = false;
  bool is_word_closed_ = false;  ///< It was a command, so a letter after it starts another.
  int depth_ = 0;
};

}  // namespace

bool Piece::is_among(std::string_view texts) const { return is_listed(text, texts); }

bool Piece::is_keyword() const {
  return kind == Kind::word && is_among("in for at by iff all every over on dom stored as");
}

bool Piece::starts_operand() const {
  return kind == Kind::number || kind == Kind::opening || kind == Kind::prefix ||
         (kind == Kind::word && !is_keyword());
}

bool Piece::ends_operand() const {
  return kind == Kind::number || kind == Kind::closing || kind == Kind::suffix ||
         (kind == Kind::word && !is_keyword());
}

std::string Pieces::text() const {
  std::string all;
  for (const Piece& piece : *this) all += (piece.follows_blank ? " " : "") + piece.text;
  return all;
}

Pieces pieces_of(const Place& start, std::size_t end) { return Cutter(start, end).run(); }

std::size_t blank_at(std::string_view text) {
  if (text.empty()) return 0;
  if (std::isspace(static_cast<unsigned char>(text[0])) != 0) return 1;
  const std::string_view first = first_character(text);
  const bool is_blank =
      first.size() > 1 &&
      (is_in_range(first, "\u2000", "\u200D") ||
       is_listed(first, "\u00A0 \u00AD \u202F \u205F \u2060 \u2061 \u3000 \uFEFF"));
  return is_blank ? first.size() : 0;
}

}  // namespace optcheck::properties::detail::thm
