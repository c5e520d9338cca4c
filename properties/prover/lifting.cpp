#include "properties/prover/lifting.hpp"

#include "properties/prover/identity.hpp"
#include "properties/statement/noise.hpp"
#include "properties/statement/statement.hpp"

namespace optcheck::properties::detail::prover {

namespace {

using kernel::at_most;
using kernel::Op;
using kernel::Term;
using tactics::assume;
using tactics::by_logic;
using tactics::Context;
using tactics::Found;
using tactics::Step;
using tactics::Steps;

/// For one line, and again for its side conditions.
constexpr int most_scopes = 3000;

/// The horizon, k, and then the numbers as they are declared, as in a window.
std::vector<Term> numbers_of(const statement::Vocabulary& words) {
  const thm::Theorem& theorem = words.theorem();
  std::vector<Term> numbers;
  if (theorem.horizon >= 0) numbers.push_back(words.element(theorem.horizon));
  numbers.push_back(statement::any_k());
  for (int id = 0; id < std::ssize(theorem.symbols); ++id) {
    const thm::Symbol& symbol = theorem.symbols[id];
    if (symbol.kind == thm::Symbol::Kind::constant ||
        (symbol.kind == thm::Symbol::Kind::number && !symbol.is_sequence))
      numbers.push_back(words.element(id));
  }
  return numbers;
}

class Lifter {
 public:
  explicit Lifter(const thm::Theorem& theorem)
      : theorem_(theorem), words_(theorem), statement_(statement_of(words_)) {
    for (const statement::Line& line : statement_.lines) lines_.push_back(assume(line.formula));
  }

  void require_values(int line) {
    for (const Term& goal : statement_.lines[line].values) derive_value(line, goal);
  }

  KernelProof run(const windows::Proof& proof) {
    auto next = proof.begin();
    for (int line = 0; line < std::ssize(theorem_.assertions); ++line) {
      if (!theorem_.assertions[line].is(thm::Keyword::assume))
        at_line(line, [&] { show(line, lines_[line] = derive_line(line, *next++)); });
    }
    for (int line = 0; line < std::ssize(theorem_.assertions); ++line) {
      for (const Term& goal : statement_.lines[line].values) {
        if (!is_shown(presuming(statement_.lines[line], goal)))
          at_line(line, [&] { show(line, derive_value(line, goal)); });
      }
    }
    for (const Term& goal : statement_.constants)
      shown_.push_back(tactics::Scope(context_for({})).prove(goal));

    std::vector<Term> used;
    for (const statement::Hypothesis& given : statement_.givens) {
      const Term formula = given.formula();
      const auto uses_it = [&](const Step& step) {
        return std::ranges::count(step.assumptions(), formula) > 0;
      };
      if (std::ranges::any_of(shown_, uses_it) && std::ranges::count(used, formula) == 0)
        used.push_back(formula);
    }
    KernelProof whole{statement::claim_of(used, statement_.shows), {}};
    whole.steps = written(shown_, whole.claim.symbols);
    return whole;
  }

 private:
  static void at_line(int line, const auto& work) try {
    work();
  } catch (const kernel::OutOfReach& failure) {
    throw NotLifted{line, failure.reason};
  }

  bool is_shown(const Term& goal) const {
    return std::ranges::count(shown_, goal, &Step::formula) > 0;
  }

  Context context_for(const statement::Hypotheses& presumptions) const {
    auto theory = std::make_shared<tactics::Theory>();
    theory->first_met = numbers_of(words_);
    theory->scopes_left = most_scopes;
    statement::Hypotheses all = statement_.givens;
    all.insert(all.end(), presumptions.begin(), presumptions.end());
    // Other hypotheses wait for that.
    std::stable_partition(all.begin(), all.end(), [](const statement::Hypothesis& given) {
      return given.body == statement::of_means();
    });
    for (const statement::Hypothesis& given : all) {
      using enum statement::Hypothesis::Use;
      if (given.use != on_request && !given.body.is(Op::truth))
        (given.use == is_linear ? theory->linear_maps : theory->triggers)
            .push_back({given.use, given.about, given.variables, assume(given.formula())});
    }
    return {theory};
  }

  /// What the lines above presume follows from what this one does, which becomes a premise.
  void show(int line, Step step) {
    const statement::Line& own = statement_.lines[line];
    const Term goal = presuming(own, step.formula());
    for (const Term& p : std::vector(step.assumptions())) {
      const auto is_it = [&](const statement::Hypothesis& other) { return other.formula() == p; };
      if (std::ranges::none_of(statement_.givens, is_it) &&
          std::ranges::none_of(own.presumptions, is_it))
        step = applied(discharge(p, step), tactics::Scope(context_for(own.presumptions)).prove(p));
    }
    for (const statement::Hypothesis& presumption : own.presumptions)
      step = discharge(presumption.formula(), step);
    shown_.push_back(by_logic(goal, {step}));
  }

  /// What a line says at this k, under the premises of its range.
  Step at_k(int line, const Term& k) const {
    const Step& step = lines_[line];
    return statement::is_over_k(step.formula()) ? specialise(step, {k}) : step;
  }

  Step derive_line(int line, const windows::LineProof& proof) {
    const statement::Line& stated = statement_.lines[line];
    const std::vector<windows::Duty> duties = windows::duties_of(theorem_, line, proof.is_stepped);
    const Context context = context_for(stated.presumptions);
    if (stated.formula.is(Op::truth)) return by_logic(stated.formula, {});
    const Term k = statement::any_k();
    const auto place = [&](bool is_last, const Context& known, const Term& index,
                           const Term& goal) {
      return derive_place(goal, index, known, duties, proof,
                          (is_last ? duties.back() : duties[0]).at);
    };
    if (!statement::is_over_k(stated.formula)) return place(true, context, k, stated.formula);

    const Term range = stated.formula.body_at(k)[0];
    const Term p = stated.formula.body_at(k)[1];
    const Term& first = range[0];
    if (duties.back().at.offset == 0)
      return generalise(k, discharge(range, place(true, context.with(assume(range)), k, p)));
    if (duties[0].at.ks == 0) {
      const Step base = place(false, context, first, p.with(k, first));
      Context known = context.with(assume(range));
      if (duties.back().has_itself) hypothesis_ = assume(p);
      const Step step = place(true, known, k + 1, p.with(k, k + 1));
      hypothesis_.reset();
      return {"induction", {base, discharge(range, discharge(p, step))}, {k}};
    }
    // It holds at k + 1 for every k from the one before its first.
    const Term earlier = at_most(theorem_.assertions[line].first_k - 1, k);
    const Step shifted =
        specialise(generalise(k, discharge(earlier, place(true, context.with(assume(earlier)),
                                                          k + 1, p.with(k, k + 1)))),
                   {k - 1});
    const Step at_k = applied(shifted, tactics::by_algebra(shifted.formula()[0], {assume(range)}));
    return generalise(k,
                      discharge(range, replace(p, at_k, tactics::by_algebra(equal(k - 1 + 1, k)))));
  }

  /// The line at one index, from the duties there.
  Step derive_place(const Term& goal, const Term& index, Context context,
                    const std::vector<windows::Duty>& duties, const windows::LineProof& proof,
                    const windows::Index& at) {
    const thm::Assertion& assertion = theorem_.assertions[duties[0].line];
    const statement::Line& stated = statement_.lines[duties[0].line];
    const auto there = [&](const Term& p) { return p.with(statement::any_k(), index); };
    const bool has_last = goal != there(stated.relation);
    if (has_last) context.facts.push_back(assume(goal[0]));

    Steps halves;
    for (std::size_t i = 0; i < duties.size(); ++i) {
      const windows::Duty& duty = duties[i];
      if (duty.at != at) continue;
      const Term half = there(stated.halves[duty.fact][duty.is_converse ? 1 : 0]);
      const Term other = assertion.is_iff ? there(stated.facts[1 - duty.fact]) : kernel::truth();
      if (assertion.is_iff) hypothesis_ = assume(other);
      const Step step =
          derive_for_all(half, assertion.facts[duty.fact].bound, [&](const Term& body) {
            return derive_cases(body, context, duty, proof.derivations[i], {}, {});
          });
      halves.push_back(assertion.is_iff ? discharge(other, step) : step);
    }
    if (assertion.is_iff) hypothesis_.reset();
    const Step relation = by_logic(there(stated.relation), halves);
    return has_last ? discharge(goal[0], relation) : relation;
  }

  Step derive_for_all(const Term& goal, std::span<const int> variables,
                      const std::function<Step(const Term&)>& derive) {
    if (variables.empty() || !goal.is(Op::for_all)) return derive(goal);
    const Term variable = words_.element(variables[0]);
    return generalise(variable,
                      derive_for_all(goal.body_at(variable), variables.subspan(1), derive));
  }

  Step derive_cases(const Term& goal, const Context& context, windows::Duty duty,
                    const windows::Derivation& derivation,
                    std::vector<windows::Restriction> restrictions, const Steps& ends) {
    const windows::Derivation* leaf = &derivation;
    while (!leaf->cases.empty()) leaf = &leaf->cases.back();
    duty.is_rearranged = leaf->is_rearranged;
    const windows::Obligation obligation(theorem_, duty, leaf->span, restrictions);
    if (derivation.cases.empty()) {
      for (const auto& [key, weight] : derivation.weights) {
        const windows::Source& source = windows::fact_named(*obligation.window, key).source;
        if (source.kind == windows::Source::Kind::noise)
          statement_.givens.push_back(statement::as_given(source.terms[0]));
      }
      Context known = with_lines(context, duty, *obligation.window, derivation);
      known.facts.insert(known.facts.end(), ends.begin(), ends.end());
      return by_identity(goal, std::move(known), obligation, derivation, statement_.givens);
    }

    std::vector<windows::ClosedEnd> closed = obligation.window->closed_ends;
    for (const windows::Fork& fork : obligation.window->forks) closed.push_back(fork.cases);
    const auto end = std::ranges::find_if(closed, [&](const windows::ClosedEnd& known) {
      return known.restriction.variable == derivation.end.variable &&
             known.restriction.is_upper == derivation.end.is_upper &&
             known.restriction.rival == derivation.end.rival;
    });
    kernel::require(end != closed.end(), "it has cases at an end that its number does not have");
    const Term is_at_end = derivation.end.is_upper ? at_most(end->value, end->number)
                                                   : at_most(end->number, end->value);
    restrictions.push_back(derivation.end);
    const auto in_case = [&](int i, const Term& supposed) {
      restrictions.back().is_at_end = i == 0;
      Context inside = context;
      inside.triggers.push_back(
          {statement::Hypothesis::Use::describes, end->number, {}, assume(supposed)});
      Steps more = ends;
      more.push_back(assume(supposed));
      return derive_cases(goal, inside, duty, derivation.cases[i], restrictions, more);
    };
    return by_cases(is_at_end, in_case(0, is_at_end), in_case(1, tactics::opposite(is_at_end)));
  }

  /// Those that the window has taken, and that its derivation may need.
  Context with_lines(Context context, const windows::Duty& duty, const windows::Window& window,
                     const windows::Derivation& derivation) const {
    std::set<int> weighted;
    for (const auto& [key, weight] : derivation.weights)
      weighted.insert(windows::fact_named(window, key).source.line);
    std::set<std::pair<int, windows::Index>> seen;
    Steps tangents;
    for (int i = 0; i < std::ssize(window.taken); ++i) {
      const windows::Taken& taken = window.taken[i];
      const auto has_it = [&](const thm::Assertion& line) {
        return std::ranges::any_of(line.facts,
                                   [&](const thm::Fact& own) { return &own == taken.fact; });
      };
      const auto line = static_cast<int>(std::ranges::find_if(theorem_.assertions, has_it) -
                                         theorem_.assertions.begin());
      const thm::Assertion& assertion = theorem_.assertions[line];
      const bool is_always_known = assertion.is(thm::Keyword::assume) && !assertion.has_k;
      if (!taken.is_more_than_a_form && !weighted.contains(i) && !taken.tangent) continue;
      if (taken.tangent)
        tangents.push_back(
            specialise(given_for(*taken.tangent, statement_.givens), taken.tangent->terms));
      if (!taken.values.empty() && !statement_.lines[line].halves.empty()) {
        for (const Term& half :
             statement_.lines[line].halves[taken.fact - assertion.facts.data()]) {
          if (half.is(Op::for_all))
            context.instances.emplace_back(half.with(statement::any_k(), window.term_of(taken.k)),
                                           taken.values);
        }
      }
      if (line != duty.line && !is_always_known && seen.emplace(line, taken.k).second)
        context.facts.push_back(at_k(line, window.term_of(taken.k)));
    }
    if (hypothesis_) context.facts.push_back(*hypothesis_);
    context.facts.insert(context.facts.end(), tangents.begin(), tangents.end());
    return context;
  }

  /// With the hypotheses at these k, and if that is not enough with the lines too.
  Found attempt_near(const Context& context, const std::vector<Term>& ks, const Term& goal) const {
    for (const bool takes_lines : {false, true}) {
      Context known = context;
      for (int line = 0; line < std::ssize(lines_); ++line) {
        const thm::Assertion& assertion = theorem_.assertions[line];
        if (assertion.is(thm::Keyword::assume) ? !assertion.has_k
                                               : !takes_lines || assertion.is_iff)
          continue;
        for (std::size_t i = 0; i < (statement::is_over_k(lines_[line].formula()) ? ks.size() : 1);
             ++i)
          known.facts.push_back(at_k(line, ks[i]));
      }
      try {
        for (std::optional<Context> next = std::move(known); next;) {
          tactics::Scope scope(*next);
          if (Found found = scope.attempt(goal)) return found;
          next = scope.with_hindsight();
        }
      } catch (const kernel::OutOfReach&) {  // NOLINT(bugprone-empty-catch): another way may do.
      }
    }
    return std::nullopt;
  }

  /// At any k; or at its first k, and at k + 1; or at each k of a short range.
  Step derive_value(int line, const Term& goal) {
    const Context context = context_for(statement_.lines[line].presumptions);
    const auto around = [](const Term& k) { return std::vector<Term>{k - 1, k, k + 1}; };
    if (!statement::is_over_k(goal)) {
      std::vector<Term> ks{0, 1, 2, 3, 4};
      if (theorem_.horizon >= 0)
        std::ranges::copy(around(words_.element(theorem_.horizon)), back_inserter(ks));
      if (const Found found = attempt_near(context, ks, goal)) return *found;
      return tactics::Scope(context).prove(goal);
    }
    const Term k = statement::any_k();
    const Term range = goal.body_at(k)[0];
    const Term p = goal.body_at(k)[1];
    const auto at = [&](const Context& known, const Term& index) -> Found {
      const Term wanted = p.with(k, index);
      if (!wanted.is(Op::implies) || !wanted[0].is_inequality())
        return attempt_near(known, around(index), wanted);
      if (Found beyond = tactics::Scope(known).attempt(tactics::opposite(wanted[0])))
        return by_logic(wanted, {*beyond});
      const Found found = attempt_near(known.with(assume(wanted[0])), around(index), wanted[1]);
      return found ? Found(discharge(wanted[0], *found)) : std::nullopt;
    };
    const Context in_range = context.with(assume(range));
    if (const Found found = at(in_range, k)) return generalise(k, discharge(range, *found));
    const Found base = at(context, range[0]);
    if (const Found step = base ? at(in_range, k + 1) : std::nullopt)
      return {"induction", {*base, discharge(range, discharge(p, *step))}, {k}};

    const int first = small_whole(range[0]).value_or(0);
    const Found each = tactics::by_values(
        k, assume(range), first, first + tactics::most_unrolled, [&](const Step& which) -> Found {
          if (!which.formula().is(Op::equal)) return at(context.with(which), k);
          const Found there = at(context, which.formula()[1]);
          return there ? Found(replace(p, *there, which)) : std::nullopt;
        });
    return generalise(k, discharge(range, each ? *each : tactics::Scope(in_range).prove(p)));
  }

  const thm::Theorem& theorem_;
  statement::Vocabulary words_;
  statement::Statement statement_;
  Steps lines_;       ///< One for each assertion. It is an assumption until it is derived.
  Found hypothesis_;  ///< Of an induction; or the other side of an `iff`.
  Steps shown_;
};

}  // namespace

bool has_values(const thm::Theorem& theorem, int line) try {
  Lifter(theorem).require_values(line);
  return true;
} catch (const kernel::OutOfReach&) {
  return false;
}

KernelProof lifted(const thm::Theorem& theorem, const windows::Proof& proof) try {
  return Lifter(theorem).run(proof);
} catch (const kernel::OutOfReach& failure) {
  throw NotLifted{std::nullopt, failure.reason};
}

}  // namespace optcheck::properties::detail::prover
