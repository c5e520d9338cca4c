// The numbers and the functions that a counterexample is written with.

#include "grading/basics.hpp"
#include "grading/theory/exact_function.hpp"

namespace optcheck::grading::detail {

namespace {

using thm::Term;

Parabolas constant(const mpq_class& c) { return {{}, {{0, 0, c}}}; }

class FunctionReader {
 public:
  FunctionReader(const std::vector<std::string>& variables, const NumberNames& names)
      : variables_(variables), names_(names) {}

  ExactFunction read(const Term& term) const {
    using enum Term::Kind;
    if (!has_variable(term)) return on_axis(0, constant(coefficient(term)));
    const std::vector<Term>& parts = term.operands;
    switch (term.kind) {
      case name: return on_axis(axis_of(term), {{}, {{0, 1, 0}}});
      case add: return read(parts[0]) + read(parts[1]);
      case subtract: return read(parts[0]) + scaled(read(parts[1]), -1);
      case negate: return scaled(read(parts[0]), -1);
      case multiply: return product(parts[0], parts[1]);
      case divide:
        if (has_variable(parts[1])) break;
        return scaled(read(parts[0]), (1 / Interval(coefficient(parts[1]))).low());
      case power:
        if (has_variable(parts[1]) || coefficient(parts[1]) != 2) break;
        return product(parts[0], parts[0]);
      case call: return on_axis(axis_of(term), called(term));
      default: break;
    }
    throw beyond();
  }

 private:
  static Unsettled beyond() {
    return Unsettled{
        "a function must be a quadratic, plus terms in one variable each that are made with abs, "
        "max, min, huber and indicator"};
  }

  bool has_variable(const Term& term) const {
    return std::any_of(variables_.begin(), variables_.end(),
                       [&](const std::string& name) { return term.mentions(name); });
  }

  std::optional<std::size_t> only_axis(const Term& term) const {
    std::optional<std::size_t> axis;
    for (std::size_t i = 0; i < variables_.size(); ++i) {
      if (term.mentions(variables_[i]) && std::exchange(axis, i)) return std::nullopt;
    }
    return axis;
  }

  std::size_t axis_of(const Term& term) const {
    if (!only_axis(term)) throw beyond();
    return *only_axis(term);
  }

  mpq_class coefficient(const Term& term) const {
    return number_of(term, names_).exactly("each coefficient of a function");
  }

  ExactFunction on_axis(std::size_t axis, Parabolas f) const {
    ExactFunction whole{std::vector<Parabolas>(variables_.size())};
    whole.axes[axis] = std::move(f);
    return whole;
  }

  /// Of a term in one variable. The other axes hold only constants.
  Parabolas along_axis(const Term& term) const {
    Parabolas sum;
    for (const Parabolas& axis : read(term).axes) sum = sum + axis;
    return sum;
  }

  static ExactFunction scaled(ExactFunction f, const mpq_class& factor) {
    for (Parabolas& axis : f.axes) axis = axis * constant(factor);
    for (auto& [pair, c] : f.products) c *= factor;
    if (factor == 0) f.products.clear();
    return f;
  }

  ExactFunction product(const Term& left, const Term& right) const {
    if (!has_variable(left)) return scaled(read(right), coefficient(left));
    if (!has_variable(right)) return scaled(read(left), coefficient(right));
    const ExactFunction f = read(left);
    const ExactFunction g = &left == &right ? f : read(right);
    if (!f.products.empty() || !g.products.empty()) throw beyond();
    if (only_axis(left) && only_axis(left) == only_axis(right)) {
      Parabolas a;
      Parabolas b;
      for (std::size_t i = 0; i < f.axes.size(); ++i)
        std::tie(a, b) = std::pair(a + f.axes[i], b + g.axes[i]);
      return on_axis(axis_of(left), a * b);
    }
    ExactFunction sum = on_axis(0, {});
    for (std::size_t i = 0; i < f.axes.size(); ++i) {
      for (std::size_t j = 0; j < g.axes.size(); ++j)
        sum = sum + product_of_lines(i, f.axes[i], j, g.axes[j]);
    }
    return sum;
  }

  /// (bxᵢ + c)(dxⱼ + e).
  ExactFunction product_of_lines(std::size_t i, const Parabolas& f, std::size_t j,
                                 const Parabolas& g) const {
    for (const Parabolas* const line : {&f, &g}) {
      if (!line->knots.empty() || line->has_domain() || line->pieces[0].a != 0) throw beyond();
    }
    if (i == j) return on_axis(i, f * g);
    const Parabola& p = f.pieces[0];
    const Parabola& q = g.pieces[0];
    ExactFunction result = on_axis(i, f * constant(q.c));
    result.axes[j] = {{}, {{0, p.c * q.b}}};
    result.products[std::minmax(i, j)] = p.b * q.b;
    return result;
  }

  Parabolas called(const Term& term) const {
    const std::vector<Term>& parts = term.operands;
    const Parabolas minus = constant(-1);
    if (term.text == "indicator" && parts.size() == 1) return indicator(parts[0]);
    Parabolas f = along_axis(parts[0]);
    if ((term.text == "abs" || term.text == "norm") && parts.size() == 1)
      return larger(f, f * minus);
    if (term.text == "huber" && parts.size() == 2 && !has_variable(parts[1]) &&
        coefficient(parts[1]) > 0) {
      // With m = min(|t|, δ) it is m·(|t| − m/2).
      const Parabolas size = larger(f, f * minus);
      const Parabolas m = larger(size * minus, constant(-coefficient(parts[1]))) * minus;
      return m * (size + m * constant(mpq_class(-1, 2)));
    }
    if (term.text != "max" && term.text != "min") throw beyond();
    for (const Term& part : std::span(parts).subspan(1)) {
      f = term.text == "max" ? larger(f, along_axis(part))
                             : larger(f * minus, along_axis(part) * minus) * minus;
    }
    return f;
  }

  /// Of a <= x <= b, x >= a, x = a and the like.
  Parabolas indicator(const Term& range) const {
    const thm::Mistake malformed{range.place,
                                 "it is written indicator(a <= x <= b) or indicator(x >= a)"};
    if (range.kind != Term::Kind::compare) throw thm::Mistake(malformed);
    Parabolas f;
    std::size_t next = 0;
    for (const std::string_view relation : split(range.text, ' ')) {
      const Term& left = range.operands[next];
      const Term& right = range.operands[++next];
      const bool is_left = has_variable(left);
      if (!relation.ends_with('=') || is_left == has_variable(right) ||
          (is_left ? left : right).kind != Term::Kind::name)
        throw thm::Mistake(malformed);
      Parabolas half;
      if (relation == "=" || (relation == "<=") == is_left)
        half.highest = coefficient(is_left ? right : left);
      if (relation == "=" || (relation == ">=") == is_left)
        half.lowest = coefficient(is_left ? right : left);
      f = f + half;
    }
    return f;
  }

  const std::vector<std::string>& variables_;
  const NumberNames& names_;
};

Interval number_from_call(const Term& term, const NumberNames& names) {
  static const std::map<std::string, Interval (*)(const Interval&)> functions{{"sqrt", root},
                                                                              {"ln", logarithm},
                                                                              {"log", logarithm},
                                                                              {"exp", exponential},
                                                                              {"abs", absolute}};
  Interval value = number_of(term.operands.at(0), names);
  if (functions.contains(term.text) && term.operands.size() == 1)
    return functions.at(term.text)(value);
  if (term.text != "max" && term.text != "min")
    throw thm::Mistake{term.place, "a number can be made with sqrt, ln, exp, abs, max and min"};
  for (const Term& part : std::span(term.operands).subspan(1))
    value = term.text == "max" ? larger(value, number_of(part, names))
                               : smaller(value, number_of(part, names));
  return value;
}

}  // namespace

Interval number_of(const Term& term, const NumberNames& names) {
  using enum Term::Kind;
  const auto part = [&](std::size_t i) { return number_of(term.operands[i], names); };
  switch (term.kind) {
    case number: return Interval::decimal(term.text);
    case name: return term.is_name("inf") ? Interval::infinite(1) : names(term);
    case add: return part(0) + part(1);
    case subtract: return part(0) - part(1);
    case multiply: return part(0) * part(1);
    case divide: return part(0) / part(1);
    case power: return raised(part(0), part(1));
    case negate: return -part(0);
    case call:
      if (!term.operands.empty()) return number_from_call(term, names);
      break;
    case item: {
      const mpq_class position = part(1).exactly("a position");
      const std::vector<Term>& items = term.operands[0].operands;
      if (term.operands[0].kind != list || position < 0 || position >= items.size() ||
          position.get_den() != 1)
        throw thm::Mistake{term.place, "the list has no item " + position.get_str()};
      return number_of(items[position.get_num().get_ui()], names);
    }
    default: break;
  }
  throw thm::Mistake{term.place, "this must be a number"};
}

ExactFunction function_of(const Term& term, const std::vector<std::string>& variables,
                          const NumberNames& names) {
  return FunctionReader(variables, names).read(term);
}

}  // namespace optcheck::grading::detail
