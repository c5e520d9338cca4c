#pragma once

#include <map>

#include "properties/language/formula.hpp"
#include "properties/language/theorem.hpp"

// A class of functions or sets is defined by its axioms, in a theorem file. Those of the program
// are in properties/classes/.

namespace optcheck::properties::detail::thm {

inline constexpr int most_points_in_an_axiom = 3;
inline constexpr int most_parameters = 8;
inline constexpr int deepest_classes = 8;
/// Of names, numbers and operations, with every `let` written out.
inline constexpr int largest_axiom = 400;

/// An `axiom` line, or one of those that a chain, an equation or an `abs` in it stands for. It says
/// that `room` is not negative, at all of its points.
struct Inequality {
  /// How `room` depends on the values and the inner products.
  enum class Shape {
    homogeneous,  ///< It is linear in them, so it holds of a sum over axes if it does on each.
    affine,
    other,
  };
  enum class Range {
    anywhere,
    subject,    ///< In the set, or where the function is asked.
    with_map,   ///< Where the mirror map has a gradient too.
    direction,  ///< Any vector, which is known by its norm. Only the last point can be one.
  };

  std::string name;
  Formula room{};
  Shape shape = Shape::other;
  std::vector<Range> points{};
  bool asks_slope = false;
  /// It is about the value at one point, whether or not that is in the domain.
  bool bounds_every_value = false;
  bool is_symmetric = false;  ///< In its two points.

  /// In these, a symbol is the parameter of the class with that number.
  std::vector<Node> numbers{};
  /// If it compares norms, `room` is of their squares. That is the same where none of these is
  /// negative.
  std::vector<Formula> signs{};
  bool is_squared = false;
  std::optional<Formula> unsquared{};  ///< The room as it is written, unless that has a root.

  /// It is left out for a member of any of these classes, whose axioms say more.
  std::vector<std::string> unless{};
  /// For `worded`: of a function with subgradients, and of one with a gradient.
  std::array<std::string, 2> wording{};

  bool has_direction() const { return !points.empty() && points.back() == Range::direction; }
};

struct ClassDefinition {
  Block block;
  std::vector<std::string> parameters{};
  /// The line that declares what it is a class of, with the classes that every member has too.
  Line subject{};
  /// The ranges of its parameters, and its `assume`s.
  std::vector<Term> conditions{};
  std::vector<Inequality> inequalities{};
  /// Its axioms as they are written, but for their `let`s.
  std::vector<Term> statements{};

  bool is_built_in = false;   ///< The families of drawing/ are made to be members.
  bool is_implied = false;    ///< Whatever has the classes of its subject is a member.
  bool is_minimised = false;  ///< It speaks of x*, which is what its `goal` says.
  Goal goal = Goal::minimum;
  bool interpolates = false;
  bool is_of_program = false;

  /// It is one of the classes of operators, whose names say which oracles a member has.
  bool is_of_language() const { return is_of_program && subject.is_operator; }
  /// What it is a class of, in the plural.
  const char* members() const {
    return subject.keyword == Keyword::set ? "sets"
           : subject.is_operator           ? "operators"
                                           : "functions";
  }
  bool is_about(const Theorem& theorem, int id) const {
    return !is_minimised || (theorem.is_alone(id) && theorem.goal == goal);
  }

  const std::string& name() const { return block.id(); }
  const std::string& in_words() const { return block.head.text; }
};

using Classes = std::vector<std::shared_ptr<const ClassDefinition>>;

/// Takes the classes out of the blocks, and gives each `function` and `set` line those that it
/// names. One of the line's own file comes first, then the other new ones, and then the `known`.
Classes read_classes(std::vector<Block>& blocks, Mistakes& mistakes, const Classes& known = {});

/// Those of properties/classes/, each after those that it builds on; or those of one name.
const Classes& program_classes();
Classes program_classes(std::string_view name);

/// Of one block, whose lines have their classes. Null if it has a mistake.
std::shared_ptr<ClassDefinition> define_class(const Block& block, bool is_of_program,
                                              Mistakes& mistakes);

/// Throws Mistake for what an axiom cannot say. `meaning` is the class, elaborated.
std::vector<Inequality> inequalities_of(const Line& axiom, const ClassDefinition& definition,
                                        Theorem& meaning);

/// For `about`: the lines that state the axioms of a built-in class, of any member. One that is
/// measured by a mirror map is NAME-in-norm. Null if there is no such class.
const Block* built_in_axioms(std::string_view name);

/// With each name that has a value replaced by it, in a call too. Throws Mistake if that is larger
/// than an axiom may be.
Term substituted(const Term& term, const std::map<std::string, Term>& values);
/// A term of the class, as one of this member: with its name, and with the arguments of the trait.
Term for_member(const Term& term, const ClassDefinition& definition, const Term& member,
                const Term& trait);
/// With each bregman(f, x, y) as the difference that it is, of a subgradient.
Term with_subgradients(const Term& term);

}  // namespace optcheck::properties::detail::thm
