#include <algorithm>

#include "properties/kernel/notation.hpp"

namespace optcheck::properties::detail::kernel {

namespace {

constexpr std::size_t most_digits = 5000;

bool is_digit(char c) { return c >= '0' && c <= '9'; }

bool is_in_word(char c) {
  return is_digit(c) || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c & 0x80) != 0 ||
         std::string_view("_.'?").find(c) != std::string_view::npos;
}

std::string_view without_spaces(std::string_view text) {
  text.remove_prefix(text.find_first_not_of(' '));
  return text.substr(0, text.find(' '));
}

[[noreturn]] void refuse(std::string_view token) {
  throw OutOfReach{token.empty() ? "it ends too soon"
                                 : "this is not expected: " + std::string(token)};
}

}  // namespace

const Symbols& functions_of_numbers() {
  static const Symbols functions = [] {
    Symbols all;
    for (const char* const name : {"sqrt", "ln", "exp", "abs"})
      all[name] = {name, {Sort::number}, Sort::number};
    for (const char* const name : {"min", "max"})
      all[name] = {name, {Sort::number, Sort::number}, Sort::number};
    return all;
  }();
  return functions;
}

bool is_free_name(std::string_view name) {
  return !name.empty() && !is_digit(name[0]) && std::ranges::all_of(name, is_in_word) &&
         !functions_of_numbers().contains(name) &&
         std::ranges::none_of(keywords, [&](const auto& word) { return word.first == name; }) &&
         std::ranges::none_of(
             operators, [&](const Operator& sign) { return without_spaces(sign.text) == name; });
}

std::string_view Reader::next() {
  rest_.remove_prefix(std::min(rest_.find_first_not_of(' '), rest_.size()));
  const auto letters =
      static_cast<std::size_t>(std::ranges::find_if_not(rest_, is_in_word) - rest_.begin());
  const bool is_pair = rest_.starts_with("<=") || rest_.starts_with("->");
  return rest_.substr(0, std::max<std::size_t>(letters, is_pair ? 2 : 1));
}

bool Reader::takes(std::string_view token) {
  if (next() != token) return false;
  rest_.remove_prefix(token.size());
  return true;
}

void Reader::expect(std::string_view token) {
  if (!takes(token)) refuse(next());
}

std::string_view Reader::word() {
  const std::string_view token = next();
  if (token.empty() || !is_in_word(token[0])) refuse(token);
  expect(token);
  return token;
}

Sort Reader::sort() {
  for (std::size_t i = 0; i < sort_names.size(); ++i) {
    if (takes(sort_names[i])) return static_cast<Sort>(i);
  }
  refuse(next());
}

Symbol Reader::declaration() {
  if (!is_free_name(next())) refuse(next());
  Symbol symbol{std::string(word()), {}, Sort::truth};
  if (takes("(")) {
    for (bool has_more = true; has_more; has_more = takes(",")) symbol.takes.push_back(sort());
    expect(")");
  }
  expect(":");
  symbol.gives = sort();
  return symbol;
}

Term Reader::term(int least_rank) {
  require(++depth_ <= deepest_term, "a term is too large");
  Term whole = operand();
  for (const Operator* before = nullptr;;) {
    const auto* const sign = std::ranges::find_if(operators, [&](const Operator& known) {
      return known.left >= 0 && known.rank >= least_rank && takes(without_spaces(known.text));
    });
    if (sign == operators.end()) break;
    require(before == nullptr || before->rank >= sign->left, "a term needs brackets");
    before = sign;
    whole = {sign->op, {whole, term(sign->right)}};
  }
  --depth_;
  return whole;
}

Term Reader::operand() {
  if (takes("(")) {
    Term inside = term();
    expect(")");
    return inside;
  }
  for (const Operator& sign : operators) {
    if (sign.left < 0 && takes(without_spaces(sign.text))) return {sign.op, {term(sign.right)}};
  }
  for (const auto& [keyword, op] : keywords) {
    if (takes(keyword)) return op >= Op::for_all ? binder(op) : Term(op, arguments());
  }
  const std::string_view name = word();
  if (std::ranges::all_of(name, is_digit) && name.size() <= most_digits)
    return Term(mpz_class(std::string(name), 10));
  for (const Term& variable : variables_) {
    if (variable.symbol().name == name) return variable;
  }
  for (const Symbols* const symbols : {&functions_of_numbers(), &symbols_}) {
    if (const auto found = symbols->find(name); found != symbols->end())
      return {found->second, arguments()};
  }
  refuse(name);
}

std::vector<Term> Reader::arguments() {
  std::vector<Term> terms;
  if (!takes("(")) return terms;
  for (bool has_more = true; has_more; has_more = takes(",")) terms.push_back(term());
  expect(")");
  return terms;
}

/// `all point u: BODY`, or `sum(FIRST <= i < END, BODY)`.
Term Reader::binder(Op op) {
  const int side = std::ranges::find(operators, Op::at_most, &Operator::op)->left;
  std::vector<Term> operands;
  const Sort ranges_over = op == Op::for_all ? sort() : Sort::whole;
  if (op != Op::for_all) {
    expect("(");
    operands.push_back(term(side));
    expect("<=");
  }
  const bool is_bound = std::ranges::any_of(
      variables_, [&](const Term& outer) { return outer.symbol().name == next(); });
  if (!is_free_name(next()) || is_bound) refuse(next());
  const Term own = variable(std::string(word()), ranges_over);
  if (op != Op::for_all) {
    expect("<");
    operands.push_back(term(side));
  }
  expect(op == Op::for_all ? ":" : ",");
  variables_.push_back(own);
  operands.push_back(term());
  variables_.pop_back();
  if (op != Op::for_all) expect(")");
  return {op, own, std::move(operands)};
}

Term read(std::string_view line, const Symbols& symbols) {
  Reader reader(line, symbols);
  Term term = reader.term();
  reader.expect("");
  return term;
}

}  // namespace optcheck::properties::detail::kernel
