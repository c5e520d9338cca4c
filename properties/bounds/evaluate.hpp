#pragma once

#include "properties/arithmetic/number.hpp"
#include "properties/bounds/expression.hpp"

namespace optcheck::properties::detail {

/// `value_of(name)` gives the value of each name that the expression mentions.
template <class T, class Lookup>
Number<T> evaluate(const Expression& expression, const Lookup& value_of) {
  using Code = Operation::Code;
  std::vector<Number<T>> stack;
  stack.reserve(8);
  const auto pop = [&] {
    Number<T> top = std::move(stack.back());
    stack.pop_back();
    return top;
  };
  const auto result_of = [&](const Operation& operation) -> Number<T> {
    if (operation.code == Code::number) return Number<T>::decimal(operation.text);
    if (operation.code == Code::name) return value_of(operation.text);
    const Number<T> last = pop();
    switch (operation.code) {
      case Code::negate: return -last;
      case Code::sqrt: return sqrt(last);
      case Code::ln: return log(last);
      case Code::exp: return exp(last);
      case Code::abs: return abs(last);
      case Code::add: return pop() + last;
      case Code::subtract: return pop() - last;
      case Code::multiply: return pop() * last;
      case Code::divide: return pop() / last;
      case Code::power: return pow(pop(), last);
      case Code::item: {
        const auto first = stack.end() - operation.count();
        Number<T> chosen = first[static_cast<int>(approximate(last.value()))];
        stack.erase(first, stack.end());
        return chosen;
      }
      case Code::min: return min(pop(), last);
      default: return max(pop(), last);
    }
  };
  for (const Operation& operation : expression.operations) stack.push_back(result_of(operation));
  return pop();
}

}  // namespace optcheck::properties::detail
