#pragma once

#include "grading/methods/faulty_search.hpp"
#include "properties/language/evaluator.hpp"

namespace optcheck::grading::detail {

/// What all the runs of one case share.
struct Setting {
  Draws& given;
  const Method& method;
  int K;
  std::shared_ptr<Problem> problem = std::make_shared<Problem>();
  /// The theorem's free numbers, by name. A sequence is its number over (k + 1) to a power.
  std::map<std::string, double> numbers{};
  std::map<std::string, double> powers{};
};

/// A theorem's formulas on the problem of a case: the world in which they are evaluated.
class Run {
 public:
  using Scalar = Number<double>;
  using Vec = Point<double>;
  static constexpr bool runs_code = false;

  struct Options {
    /// The method's own run draws the numbers, and drops a case that does not suit.
    bool is_reference = false;
    /// Moves what decides an oracle's answer by this much.
    double nudge = 0;
    /// Gives the terms of a sequence that has been `freed`.
    std::function<Plain(int)> supplied{};
  };

  Run(const Recipe& recipe, Setting& setting, Options options);

  /// What k iterations return; and x[k].
  Plain answer(int k);
  const Plain& iterate(int k) { return values.remembered<Vec>(x_, k).value(); }
  double number(const std::string& name, int index = 0);

  /// Of gradients, proxes and the like, by the name of their function or set.
  int calls_to(Input::Kind oracle, const std::string& symbol) const;

  /// The left side less the right one, or how far they are apart.
  Scalar excess(const thm::Fact& fact, int k);
  Scalar distance_outside(const Vec& x) const;

  thm::Evaluator<Run> values;

  // What the evaluator asks for.
  int horizon() const { return setting_.K; }
  static Scalar literal(const std::string& digits) { return Scalar::decimal(digits); }
  static Scalar whole(int value) { return value; }
  Vec zero() const { return Vec::zero(static_cast<int>(problem_.x0.size())); }
  static bool is_zero(const Scalar& a) { return a.magnitude() <= a.allowance() && a.is_finite(); }
  static bool is_negative(const Scalar& a) { return a < 0; }
  template <class V>
  static V times(const Scalar& a, V v) {
    return std::move(v *= a);
  }
  template <class V>
  static V over(V dividend, const Scalar& divisor) {
    return std::move(dividend /= divisor);
  }
  static Scalar power(const Scalar& a, const Scalar& b) { return pow(a, b); }
  static Scalar apply(thm::Node::Op op, const Scalar& a);
  static Scalar extreme(thm::Node::Op op, const Scalar& a, const Scalar& b) {
    return op == thm::Node::Op::min ? min(a, b) : max(a, b);
  }
  /// The run ends at a test that a student's rounding may decide the other way.
  static bool is_met(const Scalar& excess) {
    if (excess.magnitude() <= 1e-9 * excess.rounding_scale()) throw thm::RunEnded();
    return excess < 0;
  }
  Scalar measure(const thm::Node& node, const Vec& x);
  Scalar measure(const thm::Node& node, const Vec& x, const Vec& y);
  Vec ask(const thm::Node& node, const Vec& x);
  Vec prox(int id, const Scalar& alpha, const Vec& v);
  Vec mirror_step(const Scalar& gamma, const Vec& x, const Vec& g) const;
  void defined(int id, int index, Scalar& value);
  void defined(int id, int index, Vec& value);
  Scalar free_number(int id, int index);
  Vec free_point(int id, int index);

 private:
  const thm::Symbol& symbol(int id) const { return recipe_.theorem.symbols[id]; }
  const Piece& piece(int id) const { return id == r_ ? problem_.r : problem_.f; }
  Plain nudged(Plain v) const;
  double drawn_number(int id);
  void require_within_limits(int id, int index, const Scalar& value);

  const Recipe& recipe_;
  Setting& setting_;
  const Problem& problem_;
  Options options_;
  int x_;
  int r_;
  std::map<std::pair<Input::Kind, int>, int> calls_;
  std::optional<FaultySearch> search_;
  Plain last_asked_;  ///< For a gradient, if there is a search.
};

/// The recipe with no definition for this sequence, whose terms a run is then supplied with.
Recipe freed(Recipe recipe, int sequence);

}  // namespace optcheck::grading::detail
