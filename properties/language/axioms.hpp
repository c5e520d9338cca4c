#pragma once

#include "properties/language/classes.hpp"

// What its classes say of a theorem's function or set.

namespace optcheck::properties::detail::thm {

struct Axiom {
  const ClassDefinition* definition;
  const Inequality* inequality;
  std::vector<Node> arguments;  ///< Of the class.
  std::vector<Node> numbers;    ///< Those of the inequality, in the theorem's names.

  bool is_own() const { return !definition->is_built_in; }
  /// "convexity", or "“the secant inequality” of restricted_secant".
  std::string reason() const;
};

/// Those of its classes, and of the classes that these imply. They borrow from the theorem.
std::vector<Axiom> axioms_of(const Theorem& theorem, int subject);

/// It has a class that is not built in, whose members are known only by their axioms.
bool has_own_class(const Theorem& theorem, int subject);
bool has_own_classes(const Theorem& theorem);
/// The reason of each axiom of such classes, once.
std::vector<std::string> own_axioms(const Theorem& theorem);

/// Whether any finite data that keeps the axioms comes from members. A function with classes of its
/// own needs one that `interpolates`, and that takes in all its others. No data makes a noise, a
/// matrix or a Hessian.
bool has_members_for_any_data(const Theorem& theorem);

/// Positions among some points.
using Tuple = std::array<int, most_points_in_an_axiom>;
/// Every choice of `size` among `count`. The first position changes fastest.
std::vector<Tuple> tuples_of(int size, int count);

/// Stands in the wording of an axiom for what each use of it names.
struct Blank {
  static std::string point(std::ptrdiff_t i) { return marked('a' + i); }
  static std::string slope(std::ptrdiff_t i) { return marked('g' + i); }
  static std::string argument(std::ptrdiff_t i) { return marked('0' + i); }
  static std::string norm_of_direction() { return marked('n'); }
  static std::string subject() { return marked('f'); }

 private:
  static std::string marked(std::ptrdiff_t letter) { return {'$', static_cast<char>(letter)}; }
};

/// With each blank filled in.
std::string worded(std::string_view wording, const std::map<std::string, std::string>& fillings);

}  // namespace optcheck::properties::detail::thm
