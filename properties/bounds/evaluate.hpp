#pragma once

#include "properties/arithmetic/number.hpp"
#include "properties/bounds/expression.hpp"
#include "properties/io/no_case.hpp"

namespace optcheck::properties::detail {

/// `value_of(name)` gives the value of each name that the expression mentions.
template <class T, class Lookup>
Number<T> evaluate(const Expression& expression, const Lookup& value_of) {
  using enum Expression::Kind;
  const std::vector<Expression>& operands = expression.operands;
  const auto operand = [&](std::size_t i) { return evaluate<T>(operands[i], value_of); };
  switch (expression.kind) {
    case number: return Number<T>::decimal(expression.text);
    case name: return value_of(expression.text);
    case negate: return -operand(0);
    case add: return operand(0) + operand(1);
    case subtract: return operand(0) - operand(1);
    case multiply: return operand(0) * operand(1);
    case divide: return operand(0) / operand(1);
    case power: return pow(operand(0), operand(1));
    case item:
      return evaluate<T>(operands[0].operands.at(static_cast<int>(approximate(operand(1).value()))),
                         value_of);
    case call: break;
    default: no_case_for(expression.kind);
  }
  const std::string& function = expression.text;
  Number<T> value = operand(0);
  for (std::size_t i = 1; i < operands.size(); ++i)
    value = function == "min" ? min(value, operand(i)) : max(value, operand(i));
  if (operands.size() > 1) return value;
  return function == "sqrt"  ? sqrt(value)
         : function == "exp" ? exp(value)
         : function == "abs" ? abs(value)
                             : log(value);
}

}  // namespace optcheck::properties::detail
