#include <algorithm>
#include <set>

#include "properties/kernel/notation.hpp"

namespace optcheck::properties::detail::kernel {

namespace {

class Printer {
 public:
  explicit Printer(const Term& whole) { note_names(whole); }

  /// In brackets, unless it has this rank.
  std::string of(const Term& term, int least_rank = 0) {
    const auto* const sign = std::ranges::find(operators, term.op(), &Operator::op);
    if (sign == operators.end() && !term.is(Op::for_all)) return operand(term);
    std::string text;
    if (sign == operators.end()) {
      text = binder(term);
    } else {
      if (sign->left >= 0) text = of(term[0], sign->left);
      text += sign->text;
      text += of(term.operands().back(), sign->right);
    }
    return (sign == operators.end() ? 0 : sign->rank) < least_rank ? '(' + text + ')' : text;
  }

 private:
  void note_names(const Term& term) {
    if (term.is(Op::call)) taken_.insert(term.symbol().name);
    for (const Term& part : term.operands()) note_names(part);
  }

  static std::string keyword(Op op) {
    return std::string(
        std::ranges::find(keywords, op, [](const auto& word) { return word.second; })->first);
  }

  std::string operand(const Term& term) {
    if (term.is(Op::literal)) return term.value().get_str();
    if (term.is(Op::bound)) return variables_.at(variables_.size() - 1 - term.value().get_ui());
    if (term.is_fold()) return binder(term);
    std::string text = term.is(Op::call) ? term.symbol().name : keyword(term.op());
    for (std::size_t i = 0; i < term.operands().size(); ++i)
      text += (i == 0 ? "(" : ", ") + of(term[i]);
    return term.operands().empty() ? text : text + ')';
  }

  /// Its variable is one letter, with as many primes as set it apart from every other name.
  std::string binder(const Term& term) {
    const std::string& hint = term.symbol().name;
    const auto letter = std::ranges::find_if(hint, [](char c) { return c >= 'a' && c <= 'z'; });
    std::string name(1, letter == hint.end() ? 'v' : *letter);
    while (taken_.contains(name) || std::ranges::count(variables_, name) > 0) name += '\'';

    std::string text = keyword(term.op());
    if (term.is_fold()) {
      const int side = std::ranges::find(operators, Op::at_most, &Operator::op)->left;
      text += '(' + of(term[0], side) + " <= " + name + " < " + of(term[1], side) + ", ";
    } else {
      text += ' ' + std::string(sort_names[static_cast<std::size_t>(term.symbol().gives)]) + ' ' +
              name + ": ";
    }
    variables_.push_back(name);
    text += of(term.operands().back());
    variables_.pop_back();
    return term.is_fold() ? text + ')' : text;
  }

  std::set<std::string> taken_;
  std::vector<std::string> variables_;
};

}  // namespace

std::string printed(const Term& term) { return Printer(term).of(term); }

std::string printed(const Symbol& symbol) {
  const auto name_of = [](Sort sort) {
    return std::string(sort_names[static_cast<std::size_t>(sort)]);
  };
  std::string takes;
  for (const Sort sort : symbol.takes) takes += (takes.empty() ? "(" : ", ") + name_of(sort);
  return symbol.name + takes + (takes.empty() ? ": " : "): ") + name_of(symbol.gives);
}

}  // namespace optcheck::properties::detail::kernel
