#pragma once

#include "grading/theory/witness.hpp"
#include "properties/language/choices.hpp"
#include "properties/language/evaluator.hpp"

namespace optcheck::grading::detail {

inline void require_hypothesis(bool hypothesis, const std::string& otherwise) {
  if (!hypothesis)
    throw Fault(Status::failed, "It does not meet the hypotheses: " + otherwise + '.');
}

/// The world in which a theorem's formulas take the witness's values.
class ExactWorld {
 public:
  using Scalar = Interval;
  using Vec = ExactPoint;
  static constexpr bool runs_code = false;

  ExactWorld(const thm::Theorem& theorem, const Witness& witness, int horizon)
      : values(theorem, *this), theorem_(theorem), witness_(witness), horizon_(horizon) {
    for (int id = 0; id < std::ssize(theorem.symbols); ++id) {
      const thm::Symbol& symbol = theorem.symbols[id];
      if (symbol.kind != thm::Symbol::Kind::function && symbol.kind != thm::Symbol::Kind::set)
        continue;
      functions_[id] = symbol.kind == thm::Symbol::Kind::set ? witness.set(symbol.name)
                                                             : witness.function(symbol.name);
      require_hypothesis(functions_[id].is_proper(), symbol.name + " is empty, or nowhere finite");
    }
    for (const auto& [id, function] : functions_) require_class(symbol(id), function);
    for (int id = 0; id < std::ssize(theorem.symbols); ++id) {
      const thm::Symbol::Kind kind = symbol(id).kind;
      if (kind == thm::Symbol::Kind::point || kind == thm::Symbol::Kind::minimiser)
        values.remembered<Vec>(id);
      if (kind == thm::Symbol::Kind::number) values.remembered<Scalar>(id);
    }
  }

  /// Nothing if it is too near to tell.
  std::optional<bool> truth_of(const thm::Fact& fact, int k) {
    if (fact.kind == thm::Fact::Kind::member)
      return functions_.at(fact.within).at(values.point(fact.left, {k})).is_finite();
    Interval excess;
    if (fact.left.sort == thm::Sort::point) {
      excess = squared_distance(values.point(fact.left, {k}), values.point(fact.right, {k}));
    } else {
      const Interval left = values.number(fact.left, {k});
      const Interval right = values.number(fact.right, {k});
      if (left.is_finite() || right.is_finite() || left.sign() != right.sign())
        excess = left - right;
    }
    const std::optional<int> sign = excess.sign();
    if (!sign) return std::nullopt;
    return fact.kind == thm::Fact::Kind::equal   ? *sign == 0
           : fact.kind == thm::Fact::Kind::below ? *sign < 0
                                                 : *sign <= 0;
  }

  std::string sides_of(const thm::Fact& fact, int k) {
    if (fact.kind == thm::Fact::Kind::member)
      return "the point is " + values.point(fact.left, {k}).text();
    const auto side = [&](const thm::Node& node) {
      return node.sort == thm::Sort::point ? values.point(node, {k}).text()
                                           : values.number(node, {k}).text();
    };
    return fmt::format("its sides are {} and {}", side(fact.is_reversed ? fact.right : fact.left),
                       side(fact.is_reversed ? fact.left : fact.right));
  }

  thm::Evaluator<ExactWorld> values;

  // What the evaluator asks for.
  int horizon() const { return horizon_; }
  static Scalar literal(const std::string& digits) { return Interval::decimal(digits); }
  static Scalar whole(int value) { return value; }
  Vec zero() const {
    Vec origin(witness_.dimension());
    return origin;
  }
  static bool is_zero(const Scalar& a) { return a.sure_sign() == 0; }
  static bool is_negative(const Scalar& a) { return a.sure_sign() < 0; }
  static Scalar times(const Scalar& a, const Scalar& b) { return a * b; }
  static Vec times(const Scalar& a, Vec v) {
    if (!a.is_finite()) throw Unsettled("a point is multiplied by ∞");
    for (Interval& entry : v) entry *= a;
    return v;
  }
  template <class V>
  static V over(V dividend, const Scalar& divisor) {
    return times(1 / divisor, std::move(dividend));
  }
  static Scalar power(const Scalar& a, const Scalar& b) { return raised(a, b); }
  static Scalar apply(thm::Node::Op op, const Scalar& a) {
    using enum thm::Node::Op;
    return op == square ? squared(a)
           : op == sqrt ? root(a)
           : op == ln   ? logarithm(a)
           : op == exp  ? exponential(a)
                        : absolute(a);
  }
  static Scalar extreme(thm::Node::Op op, const Scalar& a, const Scalar& b) {
    return op == thm::Node::Op::min ? smaller(a, b) : larger(a, b);
  }
  template <class V>
  void defined(int /*id*/, int /*index*/, V& /*value*/) {}

  Scalar measure(const thm::Node& node, const Vec& x) {
    if (node.op == thm::Node::Op::value) return functions_.at(node.target).at(x);
    if (node.op == thm::Node::Op::gap) {
      const ExactFunction sum = objective(false);
      return sum.at(x) - sum.at(values.remembered<Vec>(theorem_.find("xstar")));
    }
    const Interval squares = squared_distance(x, zero());
    return node.op == thm::Node::Op::squared_norm ? squares : root(squares);
  }

  Scalar measure(const thm::Node& node, const Vec& x, const Vec& y) {
    if (node.op == thm::Node::Op::dot) return product(x, y);
    if (node.op == thm::Node::Op::squared_distance) return squared_distance(x, y);
    const ExactFunction& f = functions_.at(node.target);
    const Vec g = slope_of(node.target, y);
    return f.at(x) - f.at(y) - product(g, x) + product(g, y);
  }

  Vec ask(const thm::Node& node, const Vec& x) {
    if (node.op == thm::Node::Op::project) return prox(node.target, 1, x);
    // The witness chooses for the first of two `let`s, so that they can differ.
    const bool may_choose = !thm::repeats_a_let(theorem_, node);
    if (node.op == thm::Node::Op::lmo) return lowest_along(node.target, x, may_choose);
    return may_choose ? slope_of(node.target, x) : functions_.at(node.target).slope(x);
  }

  Vec prox(int id, const Scalar& alpha, const Vec& v) const {
    return functions_.at(id).prox(v, alpha);
  }
  static Vec mirror_step(const Scalar& /*gamma*/, const Vec& /*x*/, const Vec& /*g*/) {
    throw Unsettled("there is no way to give a mirror map");
  }

  Scalar free_number(int id, int index) {
    const thm::Symbol& number = symbol(id);
    Interval value = witness_.number(number.name, index);
    for (const thm::Limit& limit : number.limits) {
      const Interval end = values.number(limit.value, {index});
      const int room = (limit.is_upper ? end - value : value - end).sure_sign();
      require_hypothesis(room > (limit.is_open ? 0 : -1),
                         fmt::format("{} is {}, and must be {} {}", number.name, value.text(),
                                     limit.is_upper  ? limit.is_open ? "below" : "at most"
                                     : limit.is_open ? "above"
                                                     : "at least",
                                     end.text()));
    }
    return value;
  }

  Vec free_point(int id, int /*index*/) {
    const thm::Symbol& point = symbol(id);
    if (point.kind == thm::Symbol::Kind::minimiser) return minimiser();
    Vec x = witness_.point(point.name);
    if (point.within >= 0) {
      require_hypothesis(
          functions_.at(point.within).at(x).is_finite(),
          fmt::format("{} is not in {}{}", point.name,
                      symbol(point.within).kind == thm::Symbol::Kind::set ? "" : "dom ",
                      symbol(point.within).name));
    }
    return x;
  }

 private:
  const thm::Symbol& symbol(int id) const { return theorem_.symbols[id]; }

  static Interval product(const Vec& x, const Vec& y) {
    Interval sum;
    for (std::size_t i = 0; i < x.size(); ++i) sum += x[i] * y[i];
    return sum;
  }

  static Interval squared_distance(const Vec& x, const Vec& y) {
    Interval sum;
    for (std::size_t i = 0; i < x.size(); ++i) sum += squared(x[i] - y[i]);
    return sum;
  }

  void require_class(const thm::Symbol& symbol, const ExactFunction& f) {
    const thm::Class& traits = symbol.traits;
    const auto constant = [&](const thm::Node& node, int least_sign) {
      Interval value = values.number(node);
      require_hypothesis(value.sure_sign() >= least_sign,
                         fmt::format("a constant of {} is {}", symbol.name, value.text()));
      return value;
    };
    const auto require_that = [&](bool is_so, const std::string& what) {
      require_hypothesis(is_so, fmt::format("{} is not {}", symbol.name, what));
    };
    // Each class grows with its constant, so the ends of an interval settle it or cannot.
    const auto require_with = [&](const Interval& c, const auto& test, const char* what) {
      const bool is_so = test(c.low());
      if (is_so != test(c.high()))
        throw Unsettled(fmt::format("{} is only just {}, if it is", symbol.name, what));
      require_that(is_so, fmt::format("{} with the constant {}", what, c.text()));
    };
    if (traits.is_convex) require_that(f.is_convex_with(0), "convex");
    if (traits.is_differentiable) require_that(f.is_differentiable(), "differentiable");
    if (traits.L)
      require_with(
          constant(*traits.L, 1), [&](const mpq_class& L) { return f.is_smooth_with(L); },
          "smooth");
    if (traits.mu)
      require_with(
          constant(*traits.mu, 0), [&](const mpq_class& mu) { return f.is_convex_with(mu); },
          "strongly convex");
    if (traits.G)
      require_that(f.is_lipschitz_with(constant(*traits.G, 1)), "Lipschitz with its constant");
    if (!traits.D) return;
    Interval squares;
    for (const Parabolas& side : f.axes) {
      require_that(side.lowest && side.highest, "bounded");
      squares += squared(mpq_class(*side.highest - *side.lowest));
    }
    require_that((squared(constant(*traits.D, 0)) - squares).sure_sign() >= 0,
                 "within its diameter");
  }

  ExactFunction objective(bool with_constraint) const {
    ExactFunction sum{std::vector<Parabolas>(witness_.dimension())};
    for (const int id : theorem_.objective) sum = sum + functions_.at(id);
    return with_constraint && theorem_.constraint >= 0 ? sum + functions_.at(theorem_.constraint)
                                                       : sum;
  }

  /// A convex sum of a quadratic and of terms in one variable is least where it is least along
  /// each axis. Without products that holds of any.
  Vec minimiser() const {
    const ExactFunction sum = objective(true);
    require_hypothesis(sum.is_proper(), "the objective is nowhere finite");
    if (!sum.products.empty() && !sum.is_convex_with(0))
      throw Unsettled("an objective that multiplies two variables must be convex");
    const bool is_given = witness_.has("xstar") || !sum.products.empty();
    Vec x = is_given ? witness_.point("xstar") : zero();
    const Vec coupled = sum.coupling(x);
    for (std::size_t i = 0; i < x.size(); ++i) {
      const Parabolas along = sum.axes[i] + Parabolas{{}, {{0, coupled[i].exactly("xstar")}}};
      const std::optional<mpq_class> lowest = along.minimiser();
      require_hypothesis(lowest.has_value(), "the objective has no minimiser");
      if (!is_given) x[i] = *lowest;
      require_hypothesis((along.at(x[i]) - along.at(*lowest)).sure_sign() == 0,
                         "xstar does not minimise the objective");
    }
    return x;
  }

  Vec slope_of(int id, const Vec& x) const {
    const ExactFunction& f = functions_.at(id);
    const std::optional<Vec> chosen = witness_.choice("subgrad", symbol(id).name, x);
    if (!chosen) return f.slope(x);
    require_hypothesis(
        f.has_subgradient(x, *chosen),
        fmt::format("{} is no subgradient of {} at {}", chosen->text(), symbol(id).name, x.text()));
    return *chosen;
  }

  /// s minimises ⟨g, ·⟩ over the set exactly if −g is a normal there.
  Vec lowest_along(int id, const Vec& g, bool may_choose) const {
    const ExactFunction& box = functions_.at(id);
    if (const std::optional<Vec> chosen = witness_.choice("lmo", symbol(id).name, g);
        chosen && may_choose) {
      require_hypothesis(
          box.has_subgradient(*chosen, -g),
          fmt::format("{} does not minimise the product with {}", chosen->text(), g.text()));
      return *chosen;
    }
    Vec s;
    for (std::size_t i = 0; i < g.size(); ++i) {
      const auto lowest = (box.axes[i] + Parabolas{{}, {{0, g[i].sure_sign()}}}).minimiser();
      require_hypothesis(lowest.has_value(), "the linear oracle has no answer");
      s.emplace_back(*lowest);
    }
    return s;
  }

  const thm::Theorem& theorem_;
  const Witness& witness_;
  int horizon_;
  std::map<int, ExactFunction> functions_;
};

}  // namespace optcheck::grading::detail
