#include "tests/kernel/model.hpp"

namespace optcheck::tests {

namespace {

using Value = Model::Value;

Value scaled(const Interval& factor, const Value& value) {
  if (const auto* const v = std::get_if<ExactVector>(&value))
    return ExactInstance::times(factor, *v);
  return factor * std::get<Interval>(value);
}

Value sum_of(Value a, const Value& b) {
  if (auto* const v = std::get_if<ExactVector>(&a)) return *v += std::get<ExactVector>(b);
  return std::get<Interval>(a) + std::get<Interval>(b);
}

Interval inverse_of(const Interval& a) { return a.sure_sign() == 0 ? 7 : 1 / a; }

Interval power_of(const Interval& base, const Interval& exponent) {
  const bool is_whole = exponent.is_exact() && exponent.low().get_den() == 1;
  const bool has_value =
      base.sure_sign() > 0 || (base.sure_sign() == 0 ? exponent.sure_sign() >= 0 : is_whole);
  return has_value ? raised(base, exponent) : -5;
}

}  // namespace

int whole_of(const Value& value) {
  return static_cast<int>(std::get<Interval>(value).exactly("an index").get_num().get_si());
}

Value Model::body_at(const kernel::Term& binder, const Value& variable) {
  const struct Binding {
    Values& bound;
    ~Binding() { bound.pop_back(); }
  } binding{bound_};
  bound_.push_back(variable);
  return value(binder.operands().back());
}

Value Model::value(const kernel::Term& term) {
  using enum kernel::Op;
  const auto sign_of_room = [&] { return (number(term[1]) - number(term[0])).sure_sign(); };
  switch (term.op()) {
    case literal: return Interval(mpq_class(term.value()));
    case kernel::Op::origin: return Model::origin;
    case kernel::Op::call: return Model::call(term);
    case bound: return bound_.at(bound_.size() - 1 - term.value().get_ui());
    case at_most: return sign_of_room() >= 0;
    case below: return sign_of_room() > 0;
    case equal:
      if (term[0].sort() == kernel::Sort::truth) return is_true(term[0]) == is_true(term[1]);
      if (term[0].sort() != kernel::Sort::point) return sign_of_room() == 0;
      return std::ranges::all_of(std::get<ExactVector>(value(term[0] - term[1])),
                                 ExactInstance::is_zero);
    case truth: return true;
    case negation: return !is_true(term[0]);
    case both: return is_true(term[0]) && is_true(term[1]);
    case either: return is_true(term[0]) || is_true(term[1]);
    case implies: return !is_true(term[0]) || is_true(term[1]);
    case for_all:
      return std::ranges::all_of(samples(term.symbol().gives, bound_), [&](const Value& any) {
        return std::get<bool>(body_at(term, any));
      });
    default: return term.is_fold() ? fold(term) : arithmetic(term);
  }
}

Value Model::arithmetic(const kernel::Term& term) {
  using enum kernel::Op;
  const Value a = value(term[0]);
  if (term.is(negate)) return scaled(-1, a);
  const Value b = value(term[1]);
  switch (term.op()) {
    case add: return sum_of(a, b);
    case subtract: return sum_of(a, scaled(-1, b));
    case multiply: return scaled(std::get<Interval>(a), b);
    case divide: return scaled(inverse_of(std::get<Interval>(b)), a);
    case power: return power_of(std::get<Interval>(a), std::get<Interval>(b));
    case dot: return inner_product(std::get<ExactVector>(a), std::get<ExactVector>(b));
    default: throw std::logic_error("an operation of the kernel has no value in the model");
  }
}

Value Model::call(const kernel::Term& term) {
  Values arguments;
  for (const kernel::Term& operand : term.operands()) arguments.push_back(value(operand));
  const std::string& name = term.symbol().name;
  if (!kernel::functions_of_numbers().contains(name)) return symbol(term.symbol(), arguments);
  const Interval& a = std::get<Interval>(arguments[0]);
  if (name == "sqrt") return a.sure_sign() < 0 ? -3 : root(a);
  if (name == "ln") return a.sure_sign() <= 0 ? 11 : logarithm(a);
  if (name == "exp") return exponential(a);
  if (name == "abs") return absolute(a);
  const Interval& b = std::get<Interval>(arguments.at(1));
  return name == "min" ? smaller(a, b) : larger(a, b);
}

Value Model::fold(const kernel::Term& term) {
  using enum kernel::Op;
  const int first = whole_of(value(term[0]));
  const int end = whole_of(value(term[1]));
  if (term.is(every) || term.is(some)) {
    for (int i = first; i < end; ++i) {
      if (std::get<bool>(body_at(term, Interval(i))) == term.is(some)) return term.is(some);
    }
    return term.is(every);
  }
  const bool is_point = term.sort() == kernel::Sort::point;
  if (end <= first && is_point) return Model::origin;
  if (end <= first) return Interval(term.is(sum) ? 0 : 13);
  Value whole = body_at(term, Interval(first));
  for (int i = first + 1; i < end; ++i) {
    const Value next = body_at(term, Interval(i));
    whole = term.is(least)      ? smaller(std::get<Interval>(whole), std::get<Interval>(next))
            : term.is(greatest) ? larger(std::get<Interval>(whole), std::get<Interval>(next))
                                : sum_of(whole, next);
  }
  return term.is(mean) ? scaled(inverse_of(end - first), whole) : whole;
}

}  // namespace optcheck::tests
