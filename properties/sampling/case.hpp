#pragma once

#include "properties/arithmetic/number_operations.hpp"
#include "properties/drawing/problem.hpp"
#include "properties/language/evaluator.hpp"
#include "properties/routines/routine.hpp"
#include "properties/sampling/outcomes.hpp"
#include "properties/sampling/prepared.hpp"

namespace optcheck::properties::detail::thm {

/// Of a number's interval, where it has them.
template <class T>
struct NumberEnds {
  struct End {
    Number<T> value;
    bool is_open;
  };
  std::optional<End> lower;
  std::optional<End> upper;

  bool is_empty() const {
    if (!lower || !upper) return false;
    if (lower->is_open || upper->is_open) return !clearly_less(lower->value, upper->value);
    const Number<T> width = upper->value - lower->value;
    return width < 0 && !(width.magnitude() <= width.allowance() && width.is_finite());
  }
};

/// One case of a theorem: the world in which its formulas are numbers and vectors.
template <class T>
class Case {
 public:
  using Scalar = Number<T>;
  using Vec = Point<T>;
  static constexpr bool runs_code = true;

  /// Draws all that is free. The horizon is N, and the run has K steps.
  Case(const Prepared& prepared, Given<T>& given, Check<T>& check, int N, int K);

  Evaluator<Case> values;

  /// At most 0 exactly on a set; and 0 or 1 for a domain.
  Scalar distance_outside(int region, const Vec& x);
  /// The same, but that `dom psi` is where the map has a gradient.
  Scalar distance_outside(int region, const Node& point, const Indices& at);
  /// left − right, or how far the two are apart; and of a `for all`, the most that was found.
  Scalar excess_of(const Fact& fact, int k) {
    return fact.is_quantified() ? largest_excess(fact, k) : excess_at(fact, {k});
  }
  /// With its variables as they are bound.
  Scalar excess_at(const Fact& fact, const Indices& at);
  /// Throws Meaningless if it is NaN.
  Scalar side(const Node& node, const Indices& at) {
    Scalar value = values.number(node, at);
    if (std::isnan(value.magnitude())) [[unlikely]]
      throw Meaningless(node.place, "a side is NaN, as ∞ − ∞ or the root of a negative number is");
    return value;
  }
  /// A strict inequality is true only beyond rounding, and any other is false only beyond it.
  static bool is_true(const Fact& fact, const Scalar& excess) {
    return fact.kind == Fact::Kind::below ? clearly_less(excess, 0)
                                          : excess <= 0 || is_zero(excess);
  }
  /// Its allowance, if it is within that of 0; or else 0.
  static long double width_of_tie(const Scalar& excess) {
    return is_zero(excess) ? excess.allowance() : 0;
  }
  /// It is known to have a subgradient at every point.
  bool is_finite_everywhere(int function) const {
    return !problem_.functions[function] || !problem_.functions[function]->draw;
  }
  const Problem<T>& problem() const { return problem_; }

  // For solving the hypotheses. What was worked out before `problem_mark` has shaped the problem.
  std::size_t problem_mark() const { return problem_mark_; }
  /// Forgets all that was worked out since then, and takes the free values in again.
  void start_anew(bool runs_library);
  NumberEnds<T> interval_of(int id, int index);
  /// These take the place of what was drawn. The number of a term of points is its factor.
  std::map<std::pair<int, int>, Scalar> pinned_numbers;
  std::map<std::pair<int, int>, Vec> pinned_points;
  /// Its free values are a solver's, and may hardly move.
  bool is_stored() const { return is_stored_ && !is_continued_; }
  /// From now on no free sequence ends: a term that it lacks repeats the one before.
  void continue_sequences() { is_continued_ = true; }

  // In quantifiers.cpp.
  /// How well the hypotheses `for all` are known that have seemed to be true.
  enum class Certainty { established, undecided, only_sampled } certainty = Certainty::established;
  /// If a fact with a bowl is tight at one of its own points: the step from there, which is 0 just
  /// if that point is the lowest.
  std::optional<Vec> step_from_tight_point(const Fact& fact, const Indices& at);
  /// Values of its variable at which a fact with a bowl is likeliest to fail.
  std::vector<Vec> low_points(const Fact& fact, const Indices& at);

  /// Sizes are long doubles. A value beyond their range says nothing more, in any precision; in
  /// double, an overflow sends the case on to more digits.
  static Scalar within_range(Scalar value) {
    if constexpr (!std::is_same_v<T, double>) {
      if (value.is_finite() && value.value() != 0 &&
          !(value.magnitude() > 1e-4000L && value.rounding_scale() < 1e4000L))
        throw RunEnded();
    }
    return value;
  }

  // What the evaluator asks for.
  int horizon() const { return N_; }
  static Scalar literal(const std::string& digits) { return Scalar::decimal(digits); }
  static Scalar whole(int value) { return value; }
  Vec zero() const { return Vec::zero(problem_.space->n); }
  static bool is_zero(const Scalar& a) { return a.magnitude() <= a.allowance() && a.is_finite(); }
  static bool is_negative(const Scalar& a) { return a < 0; }
  /// 0·∞ = 0, as is usual in convex analysis.
  static Scalar times(const Scalar& a, Scalar b) {
    if (!a.is_finite() || !b.is_finite()) [[unlikely]] {
      if ((is_zero(a) || is_zero(b)) && !std::isnan(a.magnitude() + b.magnitude())) return 0;
    }
    return within_range(std::move(b *= a));
  }
  static Vec times(const Scalar& a, Vec v) { return std::move(v *= a); }
  /// a ± b, in the place of b.
  static Vec combined(Node::Op op, const Vec& a, Vec b) {
    return std::move(op == Node::Op::add ? b += a : b.subtract_from(a));
  }
  static Vec over(Vec dividend, const Scalar& divisor) { return std::move(dividend /= divisor); }
  static Scalar over(Scalar dividend, const Scalar& divisor) {
    return within_range(std::move(dividend /= divisor));
  }
  static Scalar power(const Scalar& a, const Scalar& b);
  static Scalar apply(Node::Op op, const Scalar& a);
  static Scalar extreme(Node::Op op, const Scalar& a, const Scalar& b) {
    return op == Node::Op::min ? min(a, b) : max(a, b);
  }
  Scalar measure(const Node& node, const Vec& x);
  Scalar measure(const Node& node, const Vec& x, const Vec& y);
  Vec ask(const Node& node, const Vec& x);
  Vec prox(int id, const Scalar& alpha, const Vec& v);
  Vec mirror_step(const Scalar& gamma, const Vec& x, const Vec& g);
  template <class V>
  void defined(int id, int index, V& value);
  Scalar free_number(int id, int index);
  Vec free_point(int id, int index);
  // In sequences.cpp.
  int term_of(int id, int index);
  int previous(int id, int index);
  // In searches.cpp.
  static bool is_met(const Scalar& excess) { return excess <= 0 || is_zero(excess); }
  int dimension() const { return problem_.space->n; }
  Vec basis(int i) const { return Vec::basis(dimension(), i); }
  Vec solve(const std::vector<Vec>& columns, const Vec& b) const;
  Vec image(const Node& node, const Vec& x);
  Vec ask(const Node& node, const Vec& x, const Vec& v);

 private:
  /// How the terms of a recurrence have grown, which bounds how far rounding has moved them.
  struct Growth {
    Size<T> largest = 0;
    Size<T> first_step = 0;
  };

  const Symbol& symbol(int id) const { return theorem_.symbols[id]; }
  /// How many terms of a free sequence are drawn.
  int supply_of(int id) const { return std::max(K_ + symbol(id).surplus, 1); }
  Scalar value_of(int id, const Vec& x);
  Scalar objective_at(const Vec& x);
  Vec slope_of(int id, const Vec& x);
  void require_finite(const Vec& answer, const Vec& question);
  void take_free_values();
  bool may_have_underflowed(const Node& point) const;

  // In choices.cpp.
  Vec chosen(const Node& call, const Vec& question);
  Vec as_asked_before(const Node& call, const Vec& question);
  const Vec* direction_for(int choice);
  Vec subgradient_by_prox(int id, const Vec& x);
  Vec lowest_towards(const Set<T>& set, const Vec& g, const Vec& direction) const;

  // In free_values.cpp.
  Scalar constant(int id);
  Scalar within_limits(int id, int index);
  Scalar positive_number(int id, int index, const std::string& field);
  Scalar share_of(int id, int index, const std::string& field);
  Vec any_point(int id);
  Vec start_point(int id);
  Vec first_point(const std::string& field);
  std::optional<Vec> anchor_for(int id, const std::string& field);
  LazyTangent<T> draw_from(int region, const std::string& field);

  // In sequences.cpp.
  int count_of(int id);
  Vec term_of_points(int id, int index);
  Vec drawn_term(int id, int index);
  Vec value_of_variable(int id);
  Vec probe_for(int id, int which);

  // In quantifiers.cpp.
  Scalar largest_excess(const Fact& fact, int k);
  Scalar excess_with(const Fact& fact, const Indices& at, const Vec& u);
  bool is_within(int variable, const Vec& u);
  std::optional<Vec> tight_point(const Fact& fact, const Indices& at);
  std::optional<Vec> step_down(const Fact& fact, const Indices& at, const Vec& u, int length);
  Scalar excess_at_bottom(const Fact& fact, const Indices& at);
  Scalar sampled_excess(const Fact& fact, const Indices& at);

  // In searches.cpp.
  Vec lowest_on_line(int id, const Vec& x, const Vec& d);

  // In library_run.cpp.
  Vec next_from_library(int index);
  Iterates<T> start_library_method(const Vec& x0);
  Iterates<T> start_registered_method(const Vec& x0);
  std::any passed(const Parameter& parameter, const CallArgument& argument);
  StepRule<T> step_rule_of(const CallArgument& argument);

  const Prepared& prepared_;
  const Theorem& theorem_;
  Given<T>& given_;
  Check<T>& check_;
  int N_;
  int K_;
  bool is_stored_;
  bool is_continued_ = false;
  Constants<T> constants_;
  Problem<T> problem_;
  std::optional<Scalar> least_value_;
  std::size_t problem_mark_ = 0;
  std::pair<std::size_t, std::size_t> problem_lines_;  ///< Of the transcript's two parts.
  bool runs_library_ = true;
  std::map<std::string, Vec> directions_;  ///< And whatever else is drawn once, by its field.
  std::map<std::string, int> wholes_;
  std::optional<Outcomes<T>> outcomes_;
  std::multimap<long double, Vec> questions_;  ///< To `subgrad` and `lmo`, by a sum of coordinates.
  int steps_rehearsed_ = 0;
  std::vector<Growth> growth_;
  // What is drawn for a number, or once for a whole sequence of them.
  std::map<int, Scalar> scales_;
  std::map<int, Vec> shares_;
  std::map<int, Vec> parts_;  ///< These may be 0 or negative.

  std::vector<std::any> arguments_;  ///< The method may borrow them.
  std::optional<Iterates<T>> method_;
  Size<T> noise_of_step_ = 0;
  Size<T> size_of_iterate_ = 0;
};

}  // namespace optcheck::properties::detail::thm
