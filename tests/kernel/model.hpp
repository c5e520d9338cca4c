#pragma once

#include <functional>
#include <variant>

#include "properties/kernel/notation.hpp"
#include "tests/kernel/exact_instance.hpp"

namespace optcheck::tests {

namespace kernel = properties::detail::kernel;

/// Gives the kernel's terms their values, with no code of the kernel's but its terms. What has no
/// value in mathematics, such as 1/0, has an odd one here. Its members throw Unsettled, and
/// whatever its symbols do.
class Model {
 public:
  using Value = std::variant<bool, Interval, ExactVector>;
  using Values = std::vector<Value>;

  std::function<Value(const kernel::Symbol&, const Values&)> symbol;
  /// Those at which a formula about all values is tried, given the values of the variables outside.
  std::function<Values(kernel::Sort, const Values&)> samples;
  ExactVector origin;

  bool is_true(const kernel::Term& formula) { return std::get<bool>(value(formula)); }

 private:
  Value value(const kernel::Term& term);
  Interval number(const kernel::Term& term) { return std::get<Interval>(value(term)); }
  Value body_at(const kernel::Term& binder, const Value& variable);
  Value arithmetic(const kernel::Term& term);
  Value call(const kernel::Term& term);
  Value fold(const kernel::Term& term);

  Values bound_;
};

int whole_of(const Model::Value& value);

}  // namespace optcheck::tests
