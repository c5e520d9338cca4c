// What the laws give, derived once.

#include "properties/statement/vocabulary.hpp"
#include "properties/tactics/step.hpp"

namespace optcheck::properties::detail::tactics {

namespace {

Term any_number(const char* name) { return kernel::variable(name, kernel::Sort::number); }

Step closed(const std::vector<Term>& variables, const std::vector<Term>& premises, Step step) {
  for (std::size_t i = premises.size(); i-- > 0;) step = discharge(premises[i], step);
  for (std::size_t i = variables.size(); i-- > 0;) step = generalise(variables[i], step);
  return step;
}

/// If b were below a, then (a − b)(a + b) would be positive.
Step derived_order_of_squares(Op order) {
  const Term a = any_number("?a");
  const Term b = any_number("?b");
  const Term goal{order, {a, b}};
  const Term of_squares{order, {a * a, b * b}};
  const Step sign = assume(at_most(0, b));
  const Step contrary = assume(opposite(goal));
  const Step sum = by_algebra({contrary.formula().op(), {0, a + b}}, {contrary, sign, sign});
  const Step absurd = by_algebra(opposite(of_squares), {multiply(contrary, sum)});
  return closed({a, b}, {sign.formula(), of_squares},
                by_logic(goal, {discharge(contrary.formula(), absurd), assume(of_squares)}));
}

Step derived_sign_of_factor(Op order) {
  const Term a = any_number("?a");
  const Term b = any_number("?b");
  const Term goal{order, {0, b}};
  const Term of_product{order, {0, a * b}};
  const Step positive = assume(below(0, a));
  const Step absurd =
      by_algebra(opposite(of_product), {multiply(positive, assume(opposite(goal)))});
  return closed({a, b}, {positive.formula(), of_product},
                by_logic(goal, {discharge(opposite(goal), absurd), assume(of_product)}));
}

struct Root {
  Term term;
  Step sign;
  Step square;
};

Root root_from(const Step& is_not_negative) {
  const Step both =
      applied(specialise(law("sqrt(a)^2"), {is_not_negative.formula()[1]}), is_not_negative);
  return {both.formula()[0][1], by_logic(both.formula()[0], {both}),
          by_logic(both.formula()[1], {both})};
}

/// a ≤ b, or a < b, where the premises make that of the squares a matter of algebra.
Step by_squares(Op order, const Term& a, const Step& sign_of_b, Steps premises) {
  const Term& b = sign_of_b.formula()[1];
  return applied(applied(specialise(order_of_squares(order), {a, b}), sign_of_b),
                 by_algebra({order, {a * a, b * b}}, std::move(premises)));
}

Step derived_minimum(int operand) {
  const std::vector<Term> terms{any_number("?a"), any_number("?b")};
  const Term& least = terms[operand];
  const Term minimum = statement::function_of_numbers("min", terms);
  const Term premise = at_most(least, terms[1 - operand]);
  const Term is_other = equal(minimum, terms[1 - operand]);
  const Step if_other = replace(at_most(least, minimum), assume(premise), assume(is_other));
  return closed(terms, {premise},
                by_logic(equal(minimum, least), {specialise(law("min(a, b) <= a"), terms),
                                                 discharge(is_other, if_other)}));
}

}  // namespace

const Step& order_of_squares(Op order) {
  static const Step weak = derived_order_of_squares(Op::at_most);
  static const Step strict = derived_order_of_squares(Op::below);
  return order == Op::below ? strict : weak;
}

const Step& sign_of_factor(Op order) {
  static const Step weak = derived_sign_of_factor(Op::at_most);
  static const Step strict = derived_sign_of_factor(Op::below);
  return order == Op::below ? strict : weak;
}

const Step& sign_of_root() {
  static const Step lemma = [] {
    const Term a = any_number("?a");
    const Step positive = assume(below(0, a));
    const Root root = root_from(by_algebra(at_most(0, a), {positive}));
    return closed({a}, {positive.formula()},
                  by_squares(Op::below, 0, root.sign, {positive, root.square}));
  }();
  return lemma;
}

const Step& root_of_square() {
  static const Step lemma = [] {
    const Term a = any_number("?a");
    const Term b = any_number("?b");
    const Step sign = assume(at_most(0, b));
    const Step is_square = assume(equal(a, b * b));
    const Root root = root_from(replace(at_most(0, a), square(b), is_square));
    return closed({a, b}, {sign.formula(), is_square.formula()},
                  by_logic(equal(root.term, b),
                           {by_squares(Op::at_most, root.term, sign, {root.square, is_square}),
                            by_squares(Op::at_most, b, root.sign, {root.square, is_square})}));
  }();
  return lemma;
}

const Step& minimum_is(int operand) {
  static const std::array<Step, 2> lemmas{derived_minimum(0), derived_minimum(1)};
  return lemmas.at(operand);
}

const Step& product_with_nothing() {
  static const Step lemma = [] {
    std::vector<Term> points;
    for (const char* const name : {"?u", "?v", "?w"})
      points.push_back(kernel::variable(name, kernel::Sort::point));
    const Term same = equal(points[0], points[1]);
    return closed(points, {same},
                  by_algebra(equal(dot(points[0] - points[1], points[2]), 0), {assume(same)}));
  }();
  return lemma;
}

}  // namespace optcheck::properties::detail::tactics
