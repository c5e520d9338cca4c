#include "properties/bounds/expression.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <tao/pegtl.hpp>

#include "properties/data/instance.hpp"
#include "properties/io/spelling.hpp"
#include "properties/io/words.hpp"

namespace optcheck::properties::detail {

namespace {

using Code = Operation::Code;

/// What the parser says when it cannot go on.
enum class Wanted { operand, opening, closing, next_argument, end_of_list, relation, end };

namespace grammar {

using namespace tao::pegtl;

/// Matches nothing; its action reports the error.
template <Wanted>
struct Fault : success {};
template <class Rule, Wanted wanted>
struct Required : sor<Rule, Fault<wanted>> {};

/// Matches nothing; its action appends an operation.
template <Code>
struct Emit : success {};

struct Blanks : star<sor<space, utf8::one<U'\u00A0', U'\u2009', U'\u202F'>>> {};
template <class... Spellings>
struct Token : seq<sor<Spellings...>, Blanks> {};

struct Plus : Token<one<'+'>> {};
struct Minus : Token<utf8::one<U'-', U'−', U'–'>> {};
struct Times : Token<utf8::one<U'*', U'·', U'⋅', U'×'>> {};
struct Over : Token<utf8::one<U'/', U'÷'>> {};
struct Raised : Token<one<'^'>, two<'*'>> {};
struct Open : Token<one<'('>> {};
struct Close : Required<Token<one<')'>>, Wanted::closing> {};
struct AtMost : Token<string<'<', '='>, utf8::one<U'≤', U'⩽'>> {};
struct AtLeast : Token<string<'>', '='>, utf8::one<U'≥', U'⩾'>> {};

struct Digits : plus<digit> {};
struct Literal : seq<sor<seq<Digits, opt<one<'.'>, star<digit>>>, seq<one<'.'>, Digits>>,
                     opt<one<'e', 'E'>, opt<utf8::one<U'+', U'-', U'−'>>, Digits>> {};
struct Letter : sor<identifier_other, utf8::range<U'Α', U'ω'>, utf8::range<U'Ё', U'ё'>,
                    utf8::one<U'µ', U'₀'>> {};
struct Name : seq<not_at<digit>, plus<Letter>> {};
struct Superscript : utf8::one<U'²', U'³'> {};

struct Sum;
struct Signed;
struct Atom;

template <class Word, class Arguments>
struct Call : seq<Word, not_at<Letter>, Blanks, Required<Open, Wanted::opening>, Arguments, Close> {
};
template <class Word, Code code>
struct Unary : seq<Call<Word, Sum>, Emit<code>> {};
template <Code code>
struct NextArgument : seq<Token<one<','>>, Sum, Emit<code>> {};
template <class Word, Code code>
struct Fold : Call<Word, seq<Sum, Required<NextArgument<code>, Wanted::next_argument>,
                             star<NextArgument<code>>>> {};

struct Function
    : sor<Unary<TAO_PEGTL_STRING("sqrt"), Code::sqrt>, Unary<TAO_PEGTL_STRING("ln"), Code::ln>,
          Unary<TAO_PEGTL_STRING("log"), Code::ln>, Unary<TAO_PEGTL_STRING("exp"), Code::exp>,
          Unary<TAO_PEGTL_STRING("abs"), Code::abs>, Fold<TAO_PEGTL_STRING("min"), Code::min>,
          Fold<TAO_PEGTL_STRING("max"), Code::max>,
          seq<Token<utf8::one<U'√'>>, Atom, Emit<Code::sqrt>>> {};

// [a, b, c] stands for its i-th item, so a [i] after it adds nothing.
struct ListStart : Token<one<'['>> {};
struct Item : seq<Sum> {};
struct ListEnd : Required<Token<one<']'>>, Wanted::end_of_list> {};
struct List : seq<ListStart, list<Item, Token<one<','>>>, ListEnd,
                  opt<Token<one<'['>>, Token<one<'i'>>, Token<one<']'>>>> {};

struct Atom : Required<sor<Token<Literal>, Function, Token<Name>, seq<Open, Sum, Close>, List>,
                       Wanted::operand> {};

// −x^2 is −(x²), and 2^−k and 2^3^2 read from the right.
struct Power : seq<Atom, opt<Token<Superscript>>, opt<Raised, Signed, Emit<Code::power>>> {};
struct Signed : sor<seq<Minus, Signed, Emit<Code::negate>>, seq<Plus, Signed>, Power> {};
struct Product : seq<Signed, star<sor<seq<Times, Signed, Emit<Code::multiply>>,
                                      seq<Over, Signed, Emit<Code::divide>>>>> {};
struct Sum : seq<Product, star<sor<seq<Plus, Product, Emit<Code::add>>,
                                   seq<Minus, Product, Emit<Code::subtract>>>>> {};

struct End : Required<eof, Wanted::end> {};
struct WholeExpression : seq<Blanks, Sum, End> {};
struct WholeInequality
    : seq<Blanks, Sum, Required<sor<AtMost, AtLeast>, Wanted::relation>, Sum, End> {};

}  // namespace grammar

struct Parse {
  std::string_view text;
  const Scope& scope;
  Expression current{};
  Expression left{};
  bool is_reversed = false;
  std::vector<int> open_lists{};  ///< The items that each has so far.

  [[noreturn]] void fail(const char* position, const std::string& message) const {
    const std::size_t before = characters_in({text.data(), position});
    std::string line(text);
    std::replace_if(
        line.begin(), line.end(), [](char c) { return c == '\n' || c == '\t'; }, ' ');
    throw InputError(fmt::format("{}, column {}: {}\n  {}\n  {:>{}}", scope.source, before + 1,
                                 message, line, '^', before + 1));
  }

  std::string names() const { return fmt::format("{}", fmt::join(scope.names, ", ")); }

  std::string explain(Wanted wanted) const {
    switch (wanted) {
      case Wanted::operand:
        return "expected a number, '(', a function (sqrt, ln, log, exp, abs, min, max) or one of " +
               names();
      case Wanted::opening: return "expected '(' after the function";
      case Wanted::closing: return "expected ')' or an operator (+ - * / ^)";
      case Wanted::next_argument:
        return "expected ',' and another argument, or an operator (+ - * / ^)";
      case Wanted::end_of_list: return "expected ',', ']' or an operator (+ - * / ^)";
      case Wanted::relation: return "expected '<=', '>=' or an operator (+ - * / ^)";
      default: return "expected the end or an operator (+ - * / ^)";
    }
  }

  void require_within_limits() const {
    const std::size_t most = text.find('[') < text.size() ? longest_list : longest_expression;
    if (text.size() > 4 * most || characters_in(text) > most) {
      throw InputError(
          fmt::format("{} is longer than the limit of {} characters", scope.source, most));
    }
    int depth = 0;
    for (const char& c : text) {
      depth += c == '(' || c == '[' ? 1 : c == ')' || c == ']' ? -1 : 0;
      if (depth > deepest_brackets) {
        fail(&c, fmt::format("brackets are nested deeper than the limit of {}", deepest_brackets));
      }
    }
  }
};

template <class Rule>
struct Action {};

template <Wanted wanted>
struct Action<grammar::Fault<wanted>> {
  static void apply(const auto& input, Parse& parse) {
    parse.fail(input.begin(), parse.explain(wanted));
  }
};

template <Code code>
struct Action<grammar::Emit<code>> {
  static void apply0(Parse& parse) { parse.current.operations.push_back({code}); }
};

template <>
struct Action<grammar::Literal> {
  static void apply(const auto& input, Parse& parse) {
    std::string digits = input.string();
    if (const auto minus = digits.find("−"); minus != std::string::npos) {
      digits.replace(minus, std::string_view("−").size(), "-");
    }
    const long double value = std::strtold(digits.c_str(), nullptr);
    const bool is_zero = digits.find_first_of("123456789") >= digits.find_first_of("eE");
    if (!is_zero && !(value >= 1e-900L && value <= 1e300L)) {
      parse.fail(input.begin(), "a number must be 0, or from 1e-900 to 1e300");
    }
    parse.current.operations.push_back({Code::number, is_zero ? "0" : digits});
  }
};

template <>
struct Action<grammar::Superscript> {
  static void apply(const auto& input, Parse& parse) {
    parse.current.operations.push_back({Code::number, input.string() == "²" ? "2" : "3"});
    parse.current.operations.push_back({Code::power});
  }
};

template <>
struct Action<grammar::Name> {
  static void apply(const auto& input, Parse& parse) {
    static const std::map<std::string, std::string> spellings{
        {"μ", "mu"}, {"µ", "mu"}, {"α", "alpha"}, {"V₀", "V0"}, {"gap₀", "gap0"}};
    const std::string typed = input.string();
    const std::string name = spellings.contains(typed) ? spellings.at(typed) : typed;
    const std::vector<std::string>& names = parse.scope.names;
    if (std::count(names.begin(), names.end(), name) == 0) {
      const bool may_be_misspelt = name.size() > 1 || std::islower(name[0]) != 0;
      parse.fail(input.begin(),
                 fmt::format("there is no '{}' here, only {}{}", typed, parse.names(),
                             may_be_misspelt ? did_you_mean(name, names) : ""));
    }
    parse.current.operations.push_back({Code::name, name});
  }
};

template <>
struct Action<grammar::ListStart> {
  static void apply(const auto& input, Parse& parse) {
    if (std::count(parse.scope.names.begin(), parse.scope.names.end(), "i") == 0) {
      parse.fail(input.begin(), "a list can only be the step of a method whose steps may vary");
    }
    parse.open_lists.push_back(0);
  }
};

template <>
struct Action<grammar::Item> {
  static void apply0(Parse& parse) { ++parse.open_lists.back(); }
};

template <>
struct Action<grammar::List> {
  static void apply0(Parse& parse) {
    parse.current.operations.push_back({Code::name, "i"});
    parse.current.operations.push_back({Code::item, std::to_string(parse.open_lists.back())});
    parse.open_lists.pop_back();
  }
};

template <>
struct Action<grammar::AtMost> {
  static void apply0(Parse& parse) { std::swap(parse.left, parse.current); }
};

template <>
struct Action<grammar::AtLeast> {
  static void apply0(Parse& parse) {
    std::swap(parse.left, parse.current);
    parse.is_reversed = true;
  }
};

template <class Rule>
Parse parsed(std::string_view text, const Scope& scope) {
  Parse parse{text, scope};
  parse.require_within_limits();
  tao::pegtl::memory_input input(text.data(), text.size(), "");
  tao::pegtl::parse<Rule, Action>(input, parse);
  return parse;
}

}  // namespace

bool Expression::mentions(std::string_view name) const {
  return std::any_of(operations.begin(), operations.end(), [&](const Operation& operation) {
    return operation.code == Code::name && operation.text == name;
  });
}

std::optional<int> Expression::list_length() const {
  std::optional<int> shortest;
  for (const Operation& operation : operations) {
    if (operation.code == Code::item)
      shortest = std::min(shortest.value_or(operation.count()), operation.count());
  }
  return shortest;
}

Expression parse_expression(std::string_view text, const Scope& scope) {
  return parsed<grammar::WholeExpression>(text, scope).current;
}

Inequality parse_inequality(std::string_view text, const Scope& scope) {
  const Parse parse = parsed<grammar::WholeInequality>(text, scope);
  return parse.is_reversed ? Inequality{parse.current, parse.left}
                           : Inequality{parse.left, parse.current};
}

int digits_spanned(const Expression& expression) {
  int most = 0;
  for (const auto& [code, text] : expression.operations) {
    if (code != Code::number) continue;
    const std::size_t mark = text.find_first_of("eE");
    const int exponent = mark == std::string::npos ? 0 : std::atoi(text.c_str() + mark + 1);
    most = std::max(most, static_cast<int>(std::min(mark, text.size())) + std::abs(exponent));
  }
  return most;
}

}  // namespace optcheck::properties::detail
