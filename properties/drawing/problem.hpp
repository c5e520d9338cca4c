#pragma once

#include "properties/drawing/function.hpp"
#include "properties/language/theorem.hpp"
#include "properties/problems/mirror.hpp"

namespace optcheck::properties::detail::thm {

/// The values of a theorem's numbers, as the drawing of its functions sees them.
template <class T>
struct Constants {
  const Theorem& theorem;
  /// Of a formula, at this k.
  std::function<Number<T>(const Node&, int k)> evaluate;
  /// By symbol. A family settles a constant such as G, unless something has asked for it before.
  std::vector<std::optional<Number<T>>> settled;

  /// It is a constant of this function's own, which has no value yet.
  bool is_free(const std::optional<Node>& node, int owner) const {
    return node && node->op == Node::Op::symbol && !settled[node->target] &&
           theorem.symbols[node->target].kind == Symbol::Kind::constant &&
           theorem.symbols[node->target].within == owner;
  }
  /// Nothing if it is absent or free.
  std::optional<Number<T>> prescribed(const std::optional<Node>& node, int owner) const {
    return !node || is_free(node, owner) ? std::nullopt : std::optional(evaluate(*node, 0));
  }
  void settle(const std::optional<Node>& node, int owner, const Number<T>& value) {
    if (is_free(node, owner)) settled[node->target] = value;
  }
};

/// x ↦ U·diag(σ)·V·x, where U and V are reflections along those vectors, unless they are 0.
template <class T>
struct FactoredMatrix {
  Vector<T> left;
  Vector<T> sigma;
  Vector<T> right;
  Matrix<T> entries{};  ///< Of one that is stored, which has no reflections.

  Point<T> times(const Point<T>& x, bool is_transposed) const;
};

/// The functions and sets of one case, by their symbols.
template <class T>
struct Problem {
  std::optional<Space<T>> space{};
  std::vector<std::optional<Function<T>>> functions{};
  std::vector<std::optional<Set<T>>> sets{};
  std::map<int, FactoredMatrix<T>> matrices{};
  std::optional<Mirror<T>> map{};
  std::optional<Point<T>> x_star{};
  std::optional<Point<T>> start{};  ///< If the family comes with one.
  /// A point at which the objective is finite, unless that is any point.
  std::function<LazyTangent<T>(const std::string& name)> draw_feasible{};
  std::optional<Number<T>> usual_step{};   ///< If it is not 1/L for the L of the space.
  bool is_lipschitz = false;               ///< Steps are measured against 1/G, and not 1/L.
  std::optional<Point<T>> displacement{};  ///< Is added to each point that may be anywhere.
};

/// Draws from the families of their classes, with the minimiser planted. K is the length of the
/// run, which the hardest families depend on.
template <class T>
void draw_problem(Given<T>& given, Constants<T>& constants, int K, Problem<T>& problem);

/// Of a sequence of functions, so many differ in a case that is drawn, and in one that is stored.
inline constexpr int most_drawn_terms = 3;
inline constexpr int most_stored_terms = 26;

/// A case that a worst-case program has made has this field, and its data in place of any draw.
inline constexpr const char* samples_field = "samples";
inline std::string stored_number_field(const Symbol& number) {
  return "value of " + (number.kind == Symbol::Kind::bound ? number.stored_as : number.name);
}
inline std::string stored_point_field(const Symbol& point, int index = 0) {
  if (point.kind == Symbol::Kind::bound) return "point " + point.stored_as;
  return "point " + point.name + (point.is_sequence ? '[' + std::to_string(index) + ']' : "");
}
/// Unless the data gives another, it stands for the L of a function that is only differentiable.
inline constexpr double unknown_curvature = 0x1p30;

/// Any data makes functions of the right classes, or is no case at all.
template <class T>
void read_stored_problem(Given<T>& given, Constants<T>& constants,
                         const std::function<Point<T>(int symbol)>& point, Problem<T>& problem);

}  // namespace optcheck::properties::detail::thm
