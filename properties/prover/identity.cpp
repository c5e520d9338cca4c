#include "properties/prover/identity.hpp"

namespace optcheck::properties::detail::prover {

namespace {

using kernel::at_most;
using kernel::below;
using kernel::Op;
using kernel::Term;
using tactics::assume;
using tactics::Found;
using tactics::Step;
using tactics::Steps;
using Kind = windows::Source::Kind;

/// A fact of a window, with its weight.
struct Part {
  Term weight;
  bool has_positive_weight;
  Term room;
  windows::Source source;

  /// Null unless it is a product with a vector that may have to cancel.
  const Term* direction() const {
    return source.kind == Kind::mixture || source.kind == Kind::product_with_zero ? &source.terms[2]
                                                                                  : nullptr;
  }
};

/// With each number that the window has replaced, replaced.
tactics::Context with_replacements(tactics::Context context, const windows::Window& window) {
  for (const windows::Replacement& replacement : window.replacements) {
    tactics::Scope scope(context);
    context.definitions.push_back(scope.prove(equal(replacement.number, replacement.value)));
    if (!replacement.root) continue;
    context.opaque.push_back(*replacement.root);
    context.triggers.push_back({statement::Hypothesis::Use::describes,
                                *replacement.root,
                                {},
                                scope.prove(statement::all_of(replacement.bounds_of_root))});
  }
  return context;
}

class IdentityLifter {
 public:
  IdentityLifter(tactics::Context context, const windows::Obligation& obligation,
                 const windows::Derivation& derivation, const statement::Hypotheses& givens)
      : obligation_(obligation),
        window_(*obligation.window),
        derivation_(derivation),
        givens_(givens),
        scope_(std::move(context)) {}

  std::optional<tactics::Context> with_hindsight() { return scope_.with_hindsight(); }

  Step derive(const Term& goal) {
    scope_.meet_all(goal);
    for (const auto& [key, text] : derivation_.weights) {
      const windows::Fact& fact = windows::fact_named(window_, key);
      const kernel::Exact weight = windows::number_in(window_.field, text);
      if (weight.is_zero()) continue;
      parts_.push_back({window_.field.term_of(weight), window_.field.signs(weight).is_positive(),
                        window_.unknowns.term_of(fact.form()), fact.source});
    }
    for (const Part& part : parts_) {
      if (part.source.kind == Kind::hypothesis || part.source.kind == Kind::law)
        take_source(part.source);
      if (part.source.kind != Kind::noise) continue;
      const Step law = assume(part.source.terms[0]);
      scope_.add(law.formula().is(Op::for_all) ? specialise(law, {statement::any_k()}) : law);
    }
    if (const Found at_once =
            goal.is(Op::call) || goal.is(Op::truth) ? scope_.attempt(goal) : std::nullopt)
      return *at_once;
    for (auto part = first_of_a_mixture(); part != parts_.end(); part = first_of_a_mixture())
      take_mixture(windows::Source(part->source), goal.is(Op::call));
    return conclude(goal);
  }

 private:
  std::vector<Part>::iterator first_of_a_mixture() {
    return std::ranges::find(parts_, Kind::mixture,
                             [](const Part& part) { return part.source.kind; });
  }

  void take_source(const windows::Source& source) {
    scope_.add(specialise(source.kind == Kind::law          ? tactics::law(source.key.name)
                          : source.kind == Kind::hypothesis ? given_for(source, givens_)
                                                            : tactics::product_with_nothing(),
                          source.terms));
  }

  /// It makes the sum strict, where the goal is and the rest may be 0.
  bool is_strict(const Part& part) const {
    return obligation_.is_strict && part.source.is_strict && part.has_positive_weight &&
           window_.field.signs(windows::number_in(window_.field, derivation_.rest)).zero;
  }

  /// 0 ≤ weight·room. Where the weight is 0 the fact is not needed, and its points may be outside
  /// a domain.
  Step weighted(const Part& part) {
    const Op order = is_strict(part) ? Op::below : Op::at_most;
    const Step sign = scope_.prove({order, {0, part.weight}});
    const Term fact{order, {0, part.room}};
    if (part.source.kind == Kind::product_with_zero) take_source(part.source);
    if (part.source.kind == Kind::squares) {
      const Term& a = part.source.terms[0];
      const Term& b = part.source.terms[1];
      const Step sides = scope_.prove({order, {a, b}});
      const Step size = scope_.prove(at_most(0, a));
      const Step sum = scope_.algebra({order, {0, a + b}}, {sides, size, size});
      return multiply(sign, scope_.algebra_with_norms(fact, {multiply(sides, sum)}));
    }
    if (const Found always = scope_.attempt(fact)) return multiply(sign, *always);
    const Term matters = below(0, part.weight);
    const Step if_so =
        multiply(sign, applied(scope_.prove(implies(matters, fact)), assume(matters)));
    const Step zero =
        tactics::by_logic(equal(part.weight, 0), {sign, assume(tactics::opposite(matters))});
    return by_cases(matters, if_so,
                    scope_.algebra(if_so.formula(), {multiple_of(zero, part.room)}));
  }

  /// u = v, from ‖u − v‖² ≤ 0 as a sum of these.
  Step same_points(const Term& goal, const Steps& sum) {
    const Step rule = specialise(tactics::law("-> u = v"), goal.operands());
    return applied(rule, scope_.algebra_with_norms(rule.formula()[0], sum));
  }

  /// The facts with one stand-in, or with the probe, become Jensen's inequality: two points at a
  /// time, from one whose weight is not 0. The stand-in cancels, so their mixture is its point.
  void take_mixture(const windows::Source& mixture, bool is_probe) {
    const Term& direction = mixture.terms[2];
    std::vector<Part> points;
    std::vector<Part> equations;
    std::erase_if(parts_, [&](const Part& part) {
      if (part.direction() == nullptr || *part.direction() != direction) return false;
      (part.source.kind == Kind::mixture ? points : equations).push_back(part);
      return true;
    });
    std::stable_partition(points.begin(), points.end(), std::mem_fn(&Part::has_positive_weight));
    if (points.size() == 1) points.emplace_back(points[0]).weight = 0;

    Term weight = points[0].weight;
    Term point = points[0].source.terms[1];
    for (std::size_t i = 1; i < points.size(); ++i) {
      const Term& next = points[i].source.terms[1];
      const Term total = weight + points[i].weight;
      const Term sum = weight * point + points[i].weight * next;
      const bool is_last = i + 1 == points.size();
      const Term mixed = is_last ? mixture.terms[0] : sum / total;
      if (is_last && !equations.empty()) {
        const Term apart = total * mixed - sum;
        Steps products;
        for (Part& equation : equations) {
          equation.source.terms[2] = is_probe ? -apart : apart;
          equation.room = equation.room.with(direction, equation.source.terms[2]);
          products.push_back(weighted(equation));
        }
        scope_.add(same_points(equal(total * mixed, sum), products));
      }
      const Step jensen =
          specialise(given_for(mixture, givens_), {weight, points[i].weight, point, next, mixed});
      scope_.add(jensen);
      if (!is_probe) inequalities_.push_back(jensen.formula()[1][1]);
      weight = total;
      point = mixed;
    }
  }

  Steps sum() {
    Steps terms;
    for (const Term& inequality : inequalities_) terms.push_back(scope_.prove(inequality));
    for (const Part& part : parts_) terms.push_back(weighted(part));
    for (const windows::Square& square : derivation_.squares)
      terms.push_back(
          multiply(scope_.prove(at_most(
                       0, window_.field.term_of(windows::number_in(window_.field, square.weight)))),
                   tactics::square(window_.unknowns.term_of(windows::vector_in(window_, square)))));
    const Term rest = window_.field.term_of(windows::number_in(window_.field, derivation_.rest));
    const bool is_positive =
        obligation_.is_strict &&
        std::ranges::none_of(parts_, [&](const Part& part) { return is_strict(part); });
    terms.push_back(scope_.prove({is_positive ? Op::below : Op::at_most, {0, rest}}));
    return terms;
  }

  Step inequality(const Term& goal) {
    if (!obligation_.squared) return scope_.algebra_with_norms(goal, sum());
    const Term a = window_.field.term_of(obligation_.squared->first);
    const Term b = window_.field.term_of(obligation_.squared->second);
    const Step rule = applied(specialise(tactics::order_of_squares(goal.op()), {a, b}),
                              scope_.prove(at_most(0, b)));
    return scope_.algebra(goal,
                          {applied(rule, scope_.algebra_with_norms(rule.formula()[0], sum()))});
  }

  /// Beside its inequality, which comes last, a goal may say that some values are finite.
  Step conclude(const Term& goal) {
    if (goal.is_inequality()) return inequality(goal);
    if (goal.is(Op::equal)) return same_points(goal, sum());
    if (goal.is(Op::implies)) return discharge(goal[0], conclude(goal[1]));
    if (!goal.is(Op::both)) return scope_.prove(goal);
    const Step last = conclude(goal[1]);
    return tactics::by_logic(goal, {scope_.prove(goal[0]), last});
  }

  const windows::Obligation& obligation_;
  const windows::Window& window_;
  const windows::Derivation& derivation_;
  const statement::Hypotheses& givens_;
  tactics::Scope scope_;
  std::vector<Part> parts_;
  std::vector<Term> inequalities_;  ///< Jensen's.
};

}  // namespace

Step given_for(const windows::Source& source, const statement::Hypotheses& givens) {
  const auto found = std::ranges::find(givens, source.key, &statement::Hypothesis::key);
  kernel::require(found != givens.end(), "the kernel cannot state an axiom that it uses");
  const Step given = assume(found->formula());
  return source.index ? specialise(given, {*source.index}) : given;
}

Step by_identity(const Term& goal, tactics::Context context, const windows::Obligation& obligation,
                 const windows::Derivation& derivation, const statement::Hypotheses& givens) {
  if (goal.is(Op::implies))
    return discharge(goal[0], by_identity(goal[1], context.with(assume(goal[0])), obligation,
                                          derivation, givens));
  context = with_replacements(std::move(context), *obligation.window);
  while (true) {
    IdentityLifter lifter(std::move(context), obligation, derivation, givens);
    try {
      return lifter.derive(goal);
    } catch (const kernel::OutOfReach&) {
      std::optional<tactics::Context> better = lifter.with_hindsight();
      if (!better) throw;
      context = *std::move(better);
    }
  }
}

}  // namespace optcheck::properties::detail::prover
