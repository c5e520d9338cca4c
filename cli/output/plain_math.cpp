#include "cli/output/plain_math.hpp"

#include <algorithm>
#include <map>

#include "cli/output/terminal.hpp"

namespace optcheck::cli {

namespace {

using Table = std::map<std::string_view, std::string_view>;

const Table& symbols() {
  // clang-format off
  static const Table table{
      {"alpha", "α"}, {"beta", "β"}, {"gamma", "γ"}, {"delta", "δ"}, {"epsilon", "ε"},
      {"varepsilon", "ε"}, {"eta", "η"}, {"theta", "θ"}, {"kappa", "κ"}, {"lambda", "λ"},
      {"mu", "μ"}, {"rho", "ρ"}, {"sigma", "σ"}, {"tau", "τ"}, {"phi", "φ"}, {"varphi", "φ"},
      {"psi", "ψ"}, {"Omega", "Ω"},
      {"zeta", "ζ"}, {"iota", "ι"}, {"nu", "ν"}, {"xi", "ξ"}, {"pi", "π"}, {"upsilon", "υ"},
      {"chi", "χ"}, {"omega", "ω"}, {"Gamma", "Γ"}, {"Delta", "Δ"}, {"Theta", "Θ"}, {"Lambda", "Λ"},
      {"Xi", "Ξ"}, {"Pi", "Π"}, {"Sigma", "Σ"}, {"Phi", "Φ"}, {"Psi", "Ψ"}, {"_", "_"},
      {"ell", "ℓ"}, {"le", "≤"}, {"leq", "≤"}, {"ge", "≥"},
      {"geq", "≥"}, {"ne", "≠"}, {"neq", "≠"}, {"in", "∈"}, {"to", "→"}, {"mapsto", "↦"},
      {"cdot", "·"}, {"dots", "…"}, {"ldots", "…"}, {"infty", "∞"}, {"emptyset", "∅"},
      {"nabla", "∇"}, {"partial", "∂"}, {"sum", "Σ"}, {"top", "T"}, {"langle", "⟨"},
      {"rangle", "⟩"}, {"|", "‖"}, {",", ""}, {"{", "{"}, {"}", "}"}, {"left", ""}, {"right", ""},
      {"ln", "ln"}, {"log", "log"}, {"exp", "exp"}, {"min", "min"}, {"max", "max"}};
  // clang-format on
  return table;
}

const Table& superscripts() {
  static const Table table{{"2", "²"}, {"3", "³"}, {"*", "*"},   {"+", "⁺"},     {"T", "ᵀ"},
                           {"n", "ⁿ"}, {"k", "ᵏ"}, {"-1", "⁻¹"}, {"(j)", "⁽ʲ⁾"}, {"(1)", "⁽¹⁾"}};
  return table;
}

const Table& subscripts() {
  static const Table table{{"0", "₀"}, {"1", "₁"}, {"2", "₂"}, {"i", "ᵢ"}};
  return table;
}

class Formula {
 public:
  explicit Formula(std::string_view latex) : rest_(latex) {}

  /// Up to the end, or to the brace that closes the group.
  std::string group() {
    std::string text;
    while (!rest_.empty() && rest_.front() != '}') text += item();
    if (!rest_.empty()) rest_.remove_prefix(1);
    return text;
  }

 private:
  std::string_view take(std::size_t count) {
    const std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  void skip_spaces() { take(rest_.find_first_not_of(' ')); }

  std::string item() {
    const std::string_view first = take(1);
    if (first == "{") return group();
    if (first == "\\") return command();
    if (first == "^") return script(superscripts(), "^");
    if (first == "_") return script(subscripts(), "_");
    return std::string(first);
  }

  std::string script(const Table& table, const char* mark) {
    const std::string text = item();
    if (const auto found = table.find(text); found != table.end())
      return std::string(found->second);
    return mark + (width_of(text) == 1 ? text : '{' + text + '}');
  }

  std::string operand() {
    const std::string text = item();
    return width_of(text) == 1 ? text : '(' + text + ')';
  }

  std::string command() {
    const auto is_letter = [](unsigned char c) { return std::isalpha(c) != 0; };
    const auto letters = std::find_if_not(rest_.begin(), rest_.end(), is_letter) - rest_.begin();
    const std::string_view name = take(std::max<std::size_t>(letters, 1));
    if (name == "mathrm" || name == "operatorname" || name == "text" || name == "mathcal")
      return item();
    if (name == "sqrt") return "√" + operand();
    if (name == "bar") return item() + "\u0304";
    if (name == "mathbb") {
      const std::string letter = item();
      return letter == "R" ? "ℝ" : letter;
    }
    if (name == "frac") {
      const std::string numerator = operand();
      return numerator + '/' + operand();
    }
    const auto found = symbols().find(name);
    if (found == symbols().end()) return '\\' + std::string(name);
    if (name == "nabla" || name == "partial" || name == "langle" || name == ",") skip_spaces();
    return std::string(found->second);
  }

  std::string_view rest_;
};

}  // namespace

void split_formulas(std::string_view text,
                    const std::function<void(std::string_view piece, bool is_formula)>& visit) {
  while (true) {
    const std::size_t open = text.find('$');
    const std::size_t close = open == std::string_view::npos ? open : text.find('$', open + 1);
    if (close == std::string_view::npos) return visit(text, false);
    visit(text.substr(0, open), false);
    visit(text.substr(open + 1, close - open - 1), true);
    text.remove_prefix(close + 1);
  }
}

std::string plain_math(std::string_view text) {
  std::string plain;
  split_formulas(text, [&](std::string_view piece, bool is_formula) {
    plain += is_formula ? Formula(piece).group() : std::string(piece);
  });
  for (auto at = plain.find(" ⟩"); at != std::string::npos; at = plain.find(" ⟩"))
    plain.erase(at, 1);
  return printable(plain);
}

}  // namespace optcheck::cli
