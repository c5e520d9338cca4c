#pragma once

#include <map>

#include "properties/claims/claim.hpp"
#include "properties/language/syntax.hpp"

// What a claim of a theorem file means: its names resolved, and each formula of a known sort. The
// sampler and the worst-case program both evaluate this one tree.

namespace optcheck::properties::detail {
struct Method;
struct Routine;
struct StepRoutine;
}  // namespace optcheck::properties::detail

namespace optcheck::properties::detail::thm {

enum class Sort { unknown, number, point };

/// k, and the variables of the sums that a formula is inside.
inline constexpr int most_indices = 3;
using Indices = std::array<int, most_indices>;

inline constexpr int common_choice = -1;

struct Node {
  // clang-format off
  enum class Op {
    mistake,    ///< Stands for what has been reported, so that the rest can still be examined.
    literal,    ///< `digits`.
    index,      ///< The `target`-th of Indices.
    symbol,     ///< With an operand if it is a sequence.
    zero,       ///< The zero vector.
    add, subtract, multiply, divide, power, negate, square,
    sqrt, ln, exp, abs, min, max,
    item,       ///< The position, and then the list.
    dot, norm, squared_norm, squared_distance,
    /// Over first ≤ i < end: the operands are first, end and the term. i is the `target`-th index.
    sum, least, greatest, mean,
    first_met,  ///< The least i ≥ 0 at which the operand is at most 0. i is the `target`-th index.
    solve,      ///< The operands are the i-th column of a matrix, and the right side.
    entries,    ///< The point whose i-th coordinate is the operand. i is the `target`-th index.
    basis,      ///< The unit vector of the coordinate with that number, modulo the dimension.
    expected,
    gap,
    // Of the function, set, matrix or mirror map that is the `target`-th symbol.
    value, gradient, subgradient, prox, bregman, project, lmo, mirror_step, mirror_norm,
    line_search, image, adjoint,
    hessian,    ///< At the first operand, times the second.
    previous,   ///< The last index before the operand at which a noise was the same; or else 0.
    bound_variable,  ///< The symbol is the variable of a `for all`.
  };
  // clang-format on

  Op op = Op::mistake;
  Sort sort = Sort::number;
  std::vector<Node> operands{};
  int target = -1;
  std::string digits{};
  Place place{};
  /// Of a `subgrad` or an `lmo`: the `let` that makes the choice, or `common_choice`. Two calls at
  /// one point are known to agree only if this is the same.
  int choice = common_choice;
  bool is_of_term = false;  ///< It asks a term of a sequence, whose index is its last operand.

  bool is_fold() const { return op >= Op::sum && op <= Op::mean; }
  /// The `target`-th index is its own, and has no range that the theorem states.
  bool binds_index() const { return op >= Op::first_met && op <= Op::entries; }
  /// Only a WideWorld can evaluate it.
  bool is_wide() const {
    return is_of_term || op >= Op::line_search || (op >= Op::first_met && op <= Op::expected);
  }
  bool names_symbol() const { return op == Op::symbol || op >= Op::value; }
  /// Whether the `slot`-th index occurs in it, other than as the variable of a sum.
  bool uses_index(int slot) const;
  /// Of the end of a line's range, with the horizon at N. It is cut off at the longest run.
  int whole_value(int N) const;
  bool has_indices() const { return uses_index(0) || uses_index(1) || uses_index(2); }
  bool is_symbol(int id) const { return op == Op::symbol && target == id; }
  bool is_literal_zero() const { return op == Op::literal && digits == "0"; }
  bool operator==(const Node& other) const;
  /// Of the node and all of its parts, but not of the `let`s that it names.
  bool any(const auto& test) const {
    return test(*this) ||
           std::ranges::any_of(operands, [&](const Node& part) { return part.any(test); });
  }
  bool has_bound_variable() const {
    return any([](const Node& part) { return part.op == Op::bound_variable; });
  }
};

/// A function or set is of this class, at these values of its parameters.
struct Membership {
  std::shared_ptr<const ClassDefinition> definition;
  std::vector<Node> arguments;
  /// Among the classes that are written on its line: those that it is or is part of, and itself.
  std::set<std::size_t> traits{};
  std::optional<std::size_t> written{};
  std::string if_empty{};  ///< What is reported if no member is drawn.
};

/// What its built-in classes say of the oracles that it has, and of the families that it is drawn
/// from. A constant that is absent is not known to exist.
struct Class {
  /// It has slopes and no values. Its slopes are then what it gives: `is_convex` says that it is
  /// maximal monotone, with a resolvent for its prox, and `is_differentiable` that it has just one.
  bool is_operator = false;
  bool is_convex = false;
  bool is_differentiable = false;
  bool is_twice_differentiable = false;
  bool is_quadratic = false;
  bool is_symmetric = false;  ///< Of a matrix.
  std::optional<Node> L{};
  std::optional<Node> mu{};
  std::optional<Node> G{};
  std::optional<Node> D{};
  std::optional<Node> M{};          ///< Of a Hessian's change, or of a matrix's norm.
  std::optional<Node> mu_over_L{};  ///< From the --mu of `try`.
  bool is_in_mirror_norm = false;   ///< L or G is measured there.
  // What the claim asks of it, which decides the families that it can be drawn from.
  bool needs_prox = false;
  bool needs_subgradients = false;
  bool needs_line_search = false;

  bool may_be_infinite() const { return is_convex && !is_differentiable && !G; }
  static bool is_named(const std::optional<Node>& constant, int id) {
    return constant && constant->is_symbol(id);
  }
};

/// One end of a number's interval.
struct Limit {
  Node value;
  bool is_upper;
  bool is_open;
};

struct Symbol {
  enum class Kind {
    function,
    set,
    matrix,
    mirror,    ///< On the set `within`.
    constant,  ///< A new name in the brackets of a class, which is that of `within`.
    number,    ///< Any within its `limits`.
    horizon,
    point,   ///< Any in the set or domain `within`, if there is one.
    points,  ///< A sequence of those.
    minimiser,
    definition,
    formula,  ///< A `let` of a function or a matrix, which is written out wherever it is used.
    bound,    ///< The variable of a `for all`: a number within `limits`, or a point `within`.
  };
  /// How a function or a matrix comes from the symbol `within`, if it does.
  enum class Origin {
    free,
    indicator,
    conjugate,
    term,   ///< Each is one of `count` functions whose mean that is.
    block,  ///< Each keeps one of `count` blocks of the coordinates.
  };

  Kind kind;
  std::string name;  ///< Empty for a formula that is remembered only to save work.
  Place place{};
  Sort sort = Sort::unknown;
  bool is_sequence = false;
  int within = -1;
  Class traits{};
  std::vector<Membership> memberships{};

  std::vector<Limit> limits{};
  std::string stored_as{};

  /// A sequence has these at 0, 1, …, and after them its rule at k = index − `rule_offset`.
  std::vector<Node> starts{};
  std::optional<Node> rule{};
  int rule_offset = 0;
  /// If it starts before 0: the recurrences whose terms at k are its own at k − 1, k − 2, ….
  std::vector<int> earlier{};

  /// Of a sequence of any numbers or points: how many more than K of them a run of K steps uses.
  int surplus = 0;

  Origin origin = Origin::free;
  int count = -1;  ///< A symbol.
  bool is_whole = false;
  bool is_noise = false;
  bool is_random = false;  ///< It is a noise, or depends on one other than through `expected`.
  /// Of a sequence of functions, in a theorem `with_terms`: a symbol for each of its first terms.
  std::vector<int> terms{};
  int sequence = -1;  ///< Of such a term.

  bool is_recurrence() const { return !starts.empty(); }
  bool may_be_infinite() const { return kind == Kind::function && traits.may_be_infinite(); }
};

/// The sides of a comparison, rearranged so that neither subtracts anything.
struct Balance {
  Node left;
  Node right;
  bool is_needed;  ///< As it is written, a side adds nothing, so the two have no useful ratio.
};

/// left ≤ right, left < right, left = right, or left in the set or domain `within`.
struct Fact {
  enum class Kind { at_most, below, equal, member };

  Kind kind;
  Node left;
  Node right{};
  int within = -1;
  bool is_reversed = false;  ///< It was written with >= or >.
  std::string text{};
  std::optional<Balance> balance{};

  std::vector<int> bound{};  ///< It is for all values of these symbols.
  /// And for all first ≤ i < end, where i is the second of the Indices.
  std::vector<Node> range{};
  /// If it says that g is a subgradient of a convex function at x: the call at x, and g.
  std::optional<std::pair<Node, Node>> tangent{};
  bool is_random = false;

  bool is_quantified() const { return !bound.empty() || !range.empty(); }
};

/// What a line says of a theorem's noise.
enum class Sense {
  each_outcome,  ///< It has no `expected`.
  in_mean,       ///< It has, and is linear in the means of values and inner products.
  other,
};

/// An `assume`, `step` or `show`.
struct Assertion {
  Line line;
  int line_number = 0;
  std::vector<Fact> facts{};  ///< All hold; or, for an iff, both or neither.
  bool is_iff = false;
  bool is_split = false;  ///< It is an iff whose two directions are among the theorem's `parts`.
  Sense sense = Sense::each_outcome;

  bool has_k = false;
  int first_k = 0;
  std::optional<Node> last_k{};
  bool is_at_last_k = false;  ///< It says `at k = …`.
                              /// At k it speaks of the iterates up to k + ahead.
  int ahead = 0;
  /// Of a hypothesis: in a run of K steps it restricts terms that are read, up to k = K − ahead +
  /// further.
  int further = 0;
  /// And by free sequence: at k, the last term that it reads is k + this.
  std::map<int, int> reads{};

  /// It is about the runs in which these exist: line searches, and subgradients of functions that
  /// may be +∞.
  std::vector<Node> presumed{};
  /// It is a hypothesis that the interval of a number has taken in.
  bool is_in_limits = false;

  bool is(Keyword keyword) const { return line.keyword == keyword; }
};

/// An oracle, a formula, or a step rule: which of them, the role of its parameter says.
struct CallArgument {
  int oracle = -1;
  Node value{};  ///< At k, where a sequence stands for a step rule.
  const StepRoutine* step_rule = nullptr;
  std::vector<CallArgument> operands{};  ///< Of the step rule.
};

/// `library x = fista(f, r, x0, L)`: the code under test gives a sequence, and the recurrence in
/// the file says what it should give.
struct LibraryCall {
  int sequence = -1;
  const Routine* routine = nullptr;
  std::vector<CallArgument> arguments{};
  std::optional<Node> start{};
  const Method* registered = nullptr;  ///< In their place, a method that `try` knows by name.
  bool is_own_code = false;            ///< The routine is a user's.
};

/// The numbers K of steps that are drawn: up to `usual`, and followed up to `highest`.
struct RunLengths {
  int lowest = 1;
  int usual = 100;
  std::optional<int> highest{};
};

struct Theorem {
  Block block;  ///< With the lines of its methods taken in.
  std::vector<std::string> methods{};
  std::vector<Symbol> symbols{};
  std::vector<Assertion> assertions{};

  std::vector<int> objective{};  ///< The functions whose sum is minimised.
  int constraint = -1;           ///< The set that it is minimised over.
  Goal goal = Goal::minimum;     ///< Unless that, x* is known only by the slopes there.
  int horizon = -1;
  std::optional<LibraryCall> library{};

  /// Nothing if no line has k or a horizon. Then it speaks of `fixed_steps` steps.
  std::optional<RunLengths> lengths{};
  int fixed_steps = 0;
  /// The lines of a run of K steps read no term of any sequence past K + `overhang`.
  int overhang = 0;
  std::optional<int> largest_dimension{};  ///< That is drawn, in a theorem that is Prepared.

  /// If it has an iff of classes or of lines `for all`: claims without one, which together say the
  /// same. Those are what is sampled and proved.
  std::vector<Theorem> parts{};
  std::optional<Line>
      supposed{};  ///< In a part that is one direction: the side that it starts from.

  /// −1 if there is none.
  int find(std::string_view name) const;
  std::vector<int> all(Symbol::Kind kind) const;
  /// The symbols that a formula needs, and all that those need.
  std::set<int> needs(const Node& node) const;
  std::set<int> needs(const Assertion& line) const;
  /// Those of its parts, and of the definitions that it needs, that are of this operation.
  std::vector<const Node*> calls_in(const Node& node, Node::Op op) const;
  std::vector<const Node*> calls_in(const Assertion& line, Node::Op op) const;
  /// It is not settled by the numbers alone.
  bool depends_on_points(const Node& node) const;
  bool is_alone(int id) const { return objective == std::vector{id} && constraint < 0; }
  bool minimises_alone(int id) const { return is_alone(id) && goal == Goal::minimum; }
  bool has_gap() const { return !objective.empty() && goal == Goal::minimum; }
  bool minimises_nonconvex() const {
    return has_gap() &&
           std::ranges::any_of(objective, [&](int id) { return !symbols[id].traits.is_convex; });
  }
  const Assertion& last_show() const;
  bool has_noise() const { return std::ranges::any_of(symbols, &Symbol::is_noise); }
  /// It says that some instance meets its shows.
  bool is_witness() const { return last_show().line.is_witness; }
  /// A line or a `let` has a node of this operation.
  bool uses(Node::Op op) const;
};

}  // namespace optcheck::properties::detail::thm
