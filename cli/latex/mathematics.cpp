// Tells the words in a line of an example from its formulas.

#include <fmt/format.h>

#include "cli/latex/symbols.hpp"
#include "cli/latex/text.hpp"
#include "properties/io/unicode.hpp"
#include "properties/io/words.hpp"
#include "properties/language/typeset.hpp"

namespace optcheck::cli::detail::latex {

namespace {

namespace pd = properties::detail;

bool is_letter(char c) { return std::isalpha(static_cast<unsigned char>(c)) != 0; }
bool is_digit(char c) { return c >= '0' && c <= '9'; }

class Mathematics {
 public:
  explicit Mathematics(std::string_view line) : rest_(line) {}

  std::string latex() {
    while (!rest_.empty()) {
      if (is_letter(rest_[0])) {
        word();
      } else if (is_digit(rest_[0])) {
        number();
      } else if (rest_[0] == '[') {
        bracket();
      } else {
        sign();
      }
    }
    add_text("");
    return latex_;
  }

 private:
  std::string_view take(std::size_t count) {
    const std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  std::string_view take_while(const auto& test) {
    return take(std::ranges::find_if_not(rest_, test) - rest_.begin());
  }

  /// Spaces and commas wait until it is known whether the formula goes on.
  void add_math(std::string_view latex) {
    if (!is_in_math_) latex_ += std::exchange(waiting_, "") + '$';
    latex_ += pd::replaced(std::exchange(waiting_, ""), " ", depth_ > 0 ? " \\allowbreak " : "\\ ");
    // TeX takes no second script.
    if ((latex.starts_with('^') || latex.starts_with('_') || latex == "'") && has_script_)
      latex_ += "{}";
    has_script_ = latex.find_first_of("^_") != std::string_view::npos || latex == "'";
    latex_ += latex;
    is_in_math_ = true;
  }

  void add_text(std::string_view words) {
    latex_ += (std::exchange(is_in_math_, false) ? "$" : "") + std::exchange(waiting_, "") +
              as_text(words);
  }

  void word() {
    const std::string name(
        take_while([](char c) { return is_letter(c) || is_digit(c) || c == '_'; }));
    const std::string latex = pd::thm::latex_name(name);
    const bool is_article =
        name == "a" && rest_.size() > 2 && rest_[0] == ' ' && is_letter(rest_[1]);
    const bool is_used =
        rest_.starts_with('(') || rest_.starts_with('[') || rest_.starts_with(" =");
    if (is_article || (latex.starts_with("\\mathrm") && !is_used)) return add_text(name);
    add_math(latex + (latex.starts_with('\\') ? " " : ""));
    follows_name_ = true;
  }

  void number() {
    std::string digits(take_while([](char c) { return is_digit(c); }));
    if (rest_.size() > 1 && rest_[0] == '.' && is_digit(rest_[1])) {
      digits += take(1);
      digits += take_while(is_digit);
    }
    for (std::size_t i = 30; i < digits.size(); i += 42) digits.insert(i, "\\allowbreak ");
    if (rest_.starts_with("e-") || rest_.starts_with("e+")) {
      const bool is_small = take(2) == "e-";
      const std::string_view exponent = take_while(is_digit);
      digits += fmt::format(" \\cdot 10^{{{}{}}}", is_small ? "-" : "",
                            pd::number_in<int>(exponent).value_or(0));
    }
    add_math(digits);
    follows_name_ = false;
  }

  /// x[1] has an index, [1, 2] is a vector, and [1] is a number.
  void bracket() {
    const std::size_t end = rest_.find_first_of("[],", 1);
    const bool is_single = end != std::string_view::npos && rest_[end] == ']';
    if (is_single && follows_name_ && waiting_.empty())
      return add_math("_{" + as_formula(take(end + 1).substr(1, end - 1)) + '}');
    const bool needs_brackets = rest_.starts_with("[-") && latex_.ends_with('-');
    const bool is_argument =
        latex_.ends_with('(') &&
        rest_.substr(std::min(rest_.find(']'), rest_.size())).starts_with("])") &&
        !rest_.starts_with("[[");
    closers_.emplace_back(is_argument || (is_single && !needs_brackets) ? "" : ")");
    take(1);
    add_math(closers_.back().empty() ? "" : "(");
    ++depth_;
  }

  void sign() {
    const std::string_view character = take(pd::first_character(rest_).size());
    const std::optional<std::string> symbol = math_symbol(character);
    const bool is_name = symbol && symbol->starts_with('\\') && pd::case_folded(character) >= "α" &&
                         pd::case_folded(character) <= "ω";
    const auto is_one_of = [&](std::string_view signs) {
      return character.size() == 1 && signs.find(character) != std::string_view::npos;
    };
    if (character == " ") {
      if (!is_in_math_ || !waiting_.empty()) waiting_ += ' ';
      if (is_in_math_ && waiting_.empty() && starts_with_word()) waiting_ = " ";
    } else if (is_one_of(",;:")) {
      waiting_ += character;
    } else if (character == "]" && !closers_.empty()) {
      add_math(closers_.back());
      closers_.pop_back();
      --depth_;
    } else if (character == "*") {
      add_math(follows_name_ ? "^*" : "*");
    } else if (character == "…") {
      add_math("\\dots ");
    } else if (symbol || is_one_of("()=<>+-/|'")) {
      depth_ += character == "(" ? 1 : character == ")" ? -1 : 0;
      add_math(symbol.value_or(std::string(character)));
    } else {
      add_text(character);
    }
    follows_name_ = is_name;
  }

  bool starts_with_word() const {
    return (rest_.size() > 1 && is_letter(rest_[0]) && is_letter(rest_[1])) ||
           (!rest_.empty() && pd::first_character(rest_).size() > 1 &&
            !math_symbol(pd::first_character(rest_)));
  }

  std::string_view rest_;
  std::string latex_;
  std::string waiting_;
  std::vector<std::string> closers_;
  int depth_ = 0;
  bool is_in_math_ = false;
  bool follows_name_ = false;
  bool has_script_ = false;
};

}  // namespace

std::string as_mathematics(std::string_view line) { return Mathematics(line).latex(); }

}  // namespace optcheck::cli::detail::latex
