#pragma once

#include "properties/arithmetic/number_operations.hpp"
#include "properties/drawing/problem.hpp"
#include "properties/language/evaluator.hpp"
#include "properties/routines/routine.hpp"
#include "properties/sampling/prepared.hpp"

namespace optcheck::properties::detail::thm {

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
    return std::move(b *= a);
  }
  static Vec times(const Scalar& a, Vec v) { return std::move(v *= a); }
  /// a ± b, in the place of b.
  static Vec combined(Node::Op op, const Vec& a, Vec b) {
    return std::move(op == Node::Op::add ? b += a : b.subtract_from(a));
  }
  template <class V>
  static V over(V dividend, const Scalar& divisor) {
    return std::move(dividend /= divisor);
  }
  static Scalar power(const Scalar& a, const Scalar& b) { return pow(a, b); }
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

 private:
  /// How the terms of a recurrence have grown, which bounds how far rounding has moved them.
  struct Growth {
    Size<T> largest = 0;
    Size<T> first_step = 0;
  };

  const Symbol& symbol(int id) const { return theorem_.symbols[id]; }
  Scalar value_of(int id, const Vec& x);
  Scalar objective_at(const Vec& x);
  Vec slope_of(int id, const Vec& x);
  void require_finite(const Vec& answer, const Vec& question);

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
  Constants<T> constants_;
  Problem<T> problem_;
  std::optional<Scalar> least_value_;
  std::optional<Vec> other_direction_;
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
