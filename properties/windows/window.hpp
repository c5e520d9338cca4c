#pragma once

#include "properties/windows/unknowns.hpp"

namespace optcheck::properties::detail::windows {

/// How far a recurrence or a sum is unrolled, from its start or from k.
inline constexpr int most_steps = 12;

/// Which way a number may be moved by the values of a function that may be +∞.
struct Leaning {
  bool up = false;
  bool down = false;

  Leaning operator|(const Leaning& other) const { return {up || other.up, down || other.down}; }
  Leaning times(const Signs& factor) const {
    return {(up && factor.positive) || (down && factor.negative),
            (down && factor.positive) || (up && factor.negative)};
  }
};

struct Scalar {
  Form form{};
  bool is_never_negative = false;
  Leaning infinite{};  ///< By a value at a point that may be outside the domain.
  Leaning inexact{};   ///< By one at a point that may have no subgradient. See Unknowns.

  bool is_inexact() const { return inexact.up || inexact.down; }
};

/// One of two cases: a number is at a closed end of its interval, or it is not. Or, of the two
/// terms of a minimum or a maximum: `variable` is at most `rival`, or it is not.
struct Restriction {
  std::string variable;
  bool is_upper = false;
  bool is_at_end = false;
  std::string rival{};
};

/// A closed end that a Restriction can name, as the kernel writes its number and its value.
struct ClosedEnd {
  Restriction restriction;
  Term number;
  Term value;
};

/// A minimum of which it is not known which term it is.
struct Fork {
  ClosedEnd cases;
  kernel::Monomial minimum;
};

/// A number that is no variable of the field: it is known to have this value, which may be in a
/// root that has taken its place.
struct Replacement {
  Term number;
  Term value;
  std::optional<Term> root{};
  std::vector<Term> bounds_of_root{};
};

/// A fact of a line that a window has taken in.
struct Taken {
  const thm::Fact* fact;
  Index k;
  bool is_more_than_a_form = false;  ///< It is a hypothesis, bounds a number or places a point.
  std::vector<Term> values{};        ///< Of its variables, if it is an instance of a `for all`.
  std::optional<Source> tangent{};   ///< Of the fact by which it gives a subgradient.
};

/// Thrown to start again with s = √(slope·v + rest) as a variable in the place of v.
struct Substitution {
  std::string variable;
  std::string slope;
  std::string rest;
  std::string root;
};

/// Which runs a window looks at.
struct View {
  /// The symbolic k is any whole number from this on. Without it there are only particular indices.
  std::optional<int> least_k{};
  bool is_k_horizon = false;
  std::vector<Restriction> restrictions{};
  std::vector<Substitution> substitutions{};
  bool may_substitute = true;
  /// The runs have these subgradients; or, within a hypothesis, all that it names.
  std::vector<thm::Node> presumed{};
  bool is_in_hypothesis = false;
  int depth = 0;
  bool is_of_means = false;
};

/// Why a fact is true of the runs.
enum class Ground {
  assumed,   ///< An `assume`, which also says that its subgradients exist.
  supposed,  ///< The other side of an `iff`.
  proved,
};

/// A theorem's formulas on any run, around any k. The state of each recurrence at k is unknown, and
/// later terms follow from it. So whatever is stated here is true of that run.
///
/// Its members throw OutOfReach for a formula that is not linear in the unknowns, or that may have
/// no value.
class Window {
 public:
  /// Declares the numbers and the points, and takes in the hypotheses that have no k.
  Window(const thm::Theorem& theorem, View view);

  statement::Vocabulary words;
  Field field;
  Unknowns unknowns;
  std::vector<ClosedEnd> closed_ends;
  std::vector<Fork> forks;
  std::vector<Replacement> replacements;
  std::vector<Taken> taken;

  Index index(const thm::Node& node, const At& at) const;
  Exact value_of(const Index& index) const { return index.ks * k_ + index.offset; }
  /// It is this or more, at every k of the view.
  bool is_at_least(const Index& index, int least) const;

  Scalar number(const thm::Node& node, const At& at);
  Exact plain_number(const thm::Node& node, const At& at = {});
  Vec point(const thm::Node& node, const At& at);
  std::string text(const thm::Node& node, const At& at) const;
  /// As the kernel writes them.
  Term term_of(const Index& index) const;
  statement::At terms_of(const At& at) const;
  Term term_of(const thm::Node& node, const At& at) const;
  /// The function or matrix that the call asks, as Unknowns numbers it.
  int subject_of(const thm::Node& call, const At& at);
  Named named(const thm::Node& node, const At& at) {
    return {point(node, at), text(node, at), term_of(node, at)};
  }

  /// Like `number` or `point`, but it asks only that the formula has a value, and not that it is
  /// linear. A divisor that depends on the points may be 0, since the run then ends.
  void require_value(const thm::Node& node, const At& at);

  /// What is true of means is not of each outcome, and not all of that is true of means.
  bool is_usable(const thm::Assertion& line) const;
  /// One that is out of reach is left out.
  void take(const thm::Fact& fact, const At& at, const std::string& reason, Ground ground);
  /// a and b, neither negative, with b − a = room and each norm on the side of its sign.
  std::optional<std::pair<Exact, Exact>> sides_by_norms(const Exact& room) const;
  /// With each square of a norm as the form that it is. `used` gets the facts that make up the
  /// difference, each with its weight.
  Form with_norms_written_out(Form form, std::vector<std::pair<int, Exact>>* used = nullptr) const;
  Form difference_of_squares(const Exact& a, const Exact& b) const {
    return with_norms_written_out(constant_form(b * b - a * a));
  }
  /// When every formula has been evaluated.
  void state_axioms();

 private:
  struct Fold {
    thm::Node terms;  ///< The node, without its end.
    Index end;
    Scalar number;
    Vec point;
  };

  /// The facts from `first_fact` on say that its square is at least the radicand, and at most.
  struct Root {
    Form radicand;
    Exact value;
    int first_fact;
  };

  /// A fact `for all`, which waits until the points have been met.
  struct General {
    const thm::Fact* fact;
    At at;
    std::string reason;
    Ground ground;
  };

  const thm::Symbol& symbol(int id) const { return unknowns.symbol(id); }
  std::string k_name() const { return view_.is_k_horizon ? symbol(theorem_.horizon).name : "k"; }

  // In variables.cpp.
  Exact variable(Variable variable);
  Exact free_number(int id, const Index& index, const std::string& name);
  Exact root(const Exact& radicand);
  Exact root_as_it_is(const Exact& radicand);
  Exact root_of_form(const Scalar& radicand, Variable root, const std::string& square);
  Exact power_with_k(const Exact& base);
  Exact norm_of(const Named& v, const std::string& name);
  Scalar logarithm(const Exact& a);
  Exact exponential(const Exact& a);
  Scalar extreme(bool is_least, const Scalar& a, const Scalar& b,
                 const std::array<std::string, 3>& names);

  // In sequences.cpp.
  template <class V>
  V term(int id, const Index& index);
  template <class V>
  V by_rule(int id, const Index& index, const std::string& name);
  Vec unknown_point(int id, const Index& index, const std::string& name);
  Scalar unknown_number(int id, const Index& index, const std::string& name);
  const thm::Node& maker_of(const thm::Node& point) const;
  View view_of_any_term(const thm::Node& fold) const;
  Fold fold(const thm::Node& node, const At& at, const Index& end);
  Fold unknown_fold(const thm::Node& node, const Index& end, const std::string& name);
  Scalar folded_number(const thm::Node& node, const At& at);
  Vec folded_point(const thm::Node& node, const At& at);

  // In classes.cpp.
  class Classes;
  void state_classes(int subject);

  // In instances.cpp.
  void take_general(const General& general);
  void take_instances();
  void take_instances_of(const General& general);
  std::vector<Named> candidates_for(const General& general, int variable);
  void take_instance(const General& general, const std::vector<Named>& values);

  // In noise.cpp.
  void state_noise();
  bool comes_before(const Vec& vector, int noise, const Index& index) const;

  // In existence.cpp.
  Vec subgradient(const thm::Node& call, const At& at);
  void require_value_of_term(int id, const Index& index);
  void require_value_of_terms(const thm::Node& fold, const At& at);
  void require_convex_classes();

  // In window.cpp.
  Scalar measure(const thm::Node& node, const At& at);
  Scalar function_value(int id, const Named& x);
  Scalar power(const thm::Node& node, const At& at);
  Scalar times(const Scalar& a, const Scalar& b) const;
  Exact divisor(const Exact& value, const std::string& name) const;
  Exact step_size(const thm::Node& node, const At& at);
  void take_inequality(const Scalar& smaller, const Scalar& larger, bool is_strict,
                       const std::string& reason, const std::string& statement, bool is_hypothesis);

  const thm::Theorem& theorem_;
  View view_;
  Exact k_;
  int open_terms_ = 0;
  std::set<std::pair<int, Index>> with_value_;
  std::map<std::pair<int, Index>, Scalar> numbers_;
  std::map<std::pair<int, Index>, Vec> points_;
  std::vector<General> generals_;
  std::map<int, Named> bound_;  ///< The values of the instance that is being taken.
  std::vector<Fold> folds_;
  std::vector<Named> terms_of_means_;
  std::set<std::string> declared_;
  std::set<int> substitutable_;                                    ///< Variables.
  std::vector<std::pair<Form, bool>> hypotheses_;                  ///< ≥ 0, and whether strictly.
  std::vector<std::tuple<Named, std::string, Source>> equations_;  ///< Vectors that are 0, and why.
  std::vector<Root> roots_of_forms_;
  std::vector<std::pair<Exact, Exact>> powers_;  ///< Bases, and their k-th powers.
  std::vector<std::pair<Exact, Form>> logarithms_;
  std::vector<std::pair<Exact, Exact>> exponentials_{{0, 1}};
  std::vector<std::pair<std::array<Form, 2>, Form>> minima_;
};

Scalar operator+(const Scalar& a, const Scalar& b);
Scalar operator-(const Scalar& a);

}  // namespace optcheck::properties::detail::windows
