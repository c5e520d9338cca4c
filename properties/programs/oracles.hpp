#pragma once

#include "properties/programs/program.hpp"
#include "properties/programs/quantity.hpp"

namespace optcheck::properties::detail::thm {

/// Answers each question to a function or set with new unknowns, and then states all that its class
/// says about those answers.
///
/// A solver needs room on every side, and has none along a direction that changes nothing, such as
/// a shift of every point. So each answer is written as that at a twin point, such as x*, plus a
/// `small` unknown. What changes nothing then cancels exactly.
///
/// Every point is given a subgradient. That loses no function: r is the limit from below of
/// Lipschitz functions that agree with it wherever the method has been.
class Oracles {
 public:
  Oracles(const Theorem& theorem, Program& program);

  Combination minimiser() const { return origin_; }
  Combination any_point();
  /// One that need not be a point, and so is not measured from x*.
  Combination any_vector() { return unknown_vector(false); }
  /// It is given that g is a subgradient at x.
  void put_slope(int function, const Combination& x, const Combination& g);
  /// Of a differentiable function. All that is stated of it is what its gradient is normal to.
  Combination line_search(int function, const Combination& x, const Combination& d);
  Combination image(int matrix, bool is_adjoint, const Combination& x);
  /// As two inequalities.
  void state_orthogonal(const Combination& u, const Combination& v);
  /// A set, or the domain of a function.
  void put_in(int region, const Combination& x);

  Form value(int function, const Combination& x) { return sample_at(function, x, false).value; }
  /// `call` is null for a gradient.
  Combination slope(int function, const Combination& x, const Node* call = nullptr);
  bool is_in_domain(int function, const Coefficients& x) const {
    return in_domain_.contains({function, x});
  }
  /// Of a function, or of the indicator of a set.
  Combination prox(int id, const Rational& alpha, const Combination& v);
  Combination lmo(const Node& call, const Combination& g);

  Form inner(const Combination& u, const Combination& v);
  Form unknown_scalar();
  /// Adds `form` ≤ 0.
  void state(const std::string& name, Form form, bool is_among_twins = true);
  /// `constant` gives the value of a class's constant.
  void state_classes(const std::function<Rational(const Node&)>& constant);

 private:
  struct Answer {
    Combination x;
    Combination slope;
    bool is_asked;              ///< Its slope is one that `grad` or `subgrad` gives.
    std::optional<int> choice;  ///< See Node. Nothing while only the value has been asked for.
    std::size_t twin;           ///< The first answer of its group.
    bool is_implied = false;    ///< A prox or x* gives it, so its slope is known to exist.
  };

  /// a − factor·b.
  static Coefficients less(Coefficients a, const Coefficients& b, const Rational& factor = 1);
  static Form product_of(const Coefficients& a, const Coefficients& b);
  void put_in_domain(int function, const Combination& x) { in_domain_.emplace(function, x.of); }
  Combination unknown_vector(bool is_small);
  bool is_small(Combination difference, const Combination& subtrahend) const;
  Coefficients named(const Combination& vector);
  const Sample& sample_at(int function, const Combination& x, bool needs_slope,
                          const Node* call = nullptr);
  const Sample& add(int id, Answer answer);
  void find_curvatures(int id, const std::function<Rational(const Node&)>& constant);
  bool is_known_member(int set, const Coefficients& x);
  /// That x* is lowest among the feasible points, which convexity would give.
  void state_least_value(const std::function<Rational(const Node&)>& constant);
  void state_normals(int set);
  void state_semidefinite(const std::string& name, std::size_t side,
                          const std::function<Form(std::size_t, std::size_t)>& entry);
  void state_spectrum(int id);
  void state_matrix(int id, const std::function<Rational(const Node&)>& constant);
  void state_axioms_of(int id, const std::function<Rational(const Node&)>& constant);

  const Theorem& theorem_;
  Program& program_;
  std::vector<bool> is_small_;
  Combination origin_;
  bool is_origin_taken_;
  int right_angles_ = 0;
  std::map<int, std::vector<Answer>> answers_;
  /// By matrix and side: the arguments as they were asked, with their images.
  std::map<std::pair<int, bool>, std::vector<std::pair<Combination, Combination>>> applied_;
  std::map<Coefficients, int> names_;
  std::map<std::tuple<int, Rational, Coefficients>, Combination> proxes_;
  std::map<std::tuple<int, int, Coefficients>, Combination> vertices_;  ///< By set and choice.
  std::set<std::pair<int, Coefficients>> in_domain_;
};

}  // namespace optcheck::properties::detail::thm
