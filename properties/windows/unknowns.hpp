#pragma once

#include <deque>
#include <functional>

#include "properties/statement/hypothesis.hpp"
#include "properties/windows/names.hpp"

namespace optcheck::properties::detail::windows {

/// Where the kernel can find a fact, if it does not follow from the terms in it alone.
struct Source {
  enum class Kind {
    evident,
    hypothesis,         ///< That of the `key`, at the `terms`.
    law,                ///< That whose words are the key's name, at the `terms`.
    squares,            ///< Of the two `terms`, which are in order and not negative.
    product_with_zero,  ///< Of two points that are equal, and a direction.
    mixture,            ///< A part of the key's convexity: the mixture, a point, and a direction.
    noise,              ///< The one term is a law of a noise.
  };

  Kind kind = Kind::evident;
  statement::Key key{};
  std::vector<Term> terms{};
  int line = -1;                ///< Among those that the window has taken, if it is of one.
  bool is_strict = false;       ///< The fact's form is positive.
  std::optional<Term> index{};  ///< Of the key's subject, if that is a sequence.
};

/// Something that is true of every run: a form that is not negative.
struct Fact {
  std::string reason;     ///< "convexity".
  std::string statement;  ///< As a formula.
  std::function<Form()> form;
  bool is_axiom = false;  ///< Of a class. Otherwise it is a line, or a rule of arithmetic.
  Source source{};

  std::string key() const { return reason + ": " + statement; }
};

struct Named {
  Vec vector;
  std::string name;
  std::optional<Term> term{};  ///< Where it has a shorter one than that of its vector.
};

/// A point of a set; or one at which a function has been asked, with its value and a slope there.
struct Site {
  Named x;
  Named slope{};
  Form value{};
  bool is_exact = true;  ///< They are the function's own, and not only those of its stand-ins.
  bool has_gradient_of_map = false;
};

/// The unknown vectors and scalars, what the functions and sets have answered, and all that is
/// known of those.
///
/// A function that may be +∞ is treated as finite, with a stand-in for a subgradient wherever it
/// may have none. A stand-in can only cancel out, which is Jensen's inequality, and the kernel is
/// given that in its place. Window refuses what could not then be derived: a side that may be ∞ −
/// ∞, and a hypothesis that needs such a value to be large.
class Unknowns {
 public:
  Unknowns(const statement::Vocabulary& words, Field& field);

  Vec vector(std::string name, Term meaning);
  Form scalar(std::string name, Term meaning);
  /// As the kernel writes them.
  Term term_of(const Vec& vector) const;
  Term term_of(const Form& form) const;
  Term term_of(const Named& x) const { return x.term ? *x.term : term_of(x.vector); }
  const std::vector<std::string>& vector_names() const { return vector_names_; }
  const std::vector<std::string>& scalar_names() const { return scalar_names_; }
  /// Gives a better name to an unknown vector, if that is what this is.
  void rename(const Vec& vector, const std::string& name);

  /// A term of a sequence of functions or matrices has a number past those of the symbols.
  int term_of_sequence(int id, const Index& index, const Term& meaning, const std::string& name);
  const thm::Symbol& symbol(int id) const;
  statement::Subject subject(int id) const;
  /// Those of this kind, with the terms that have been met in the place of each sequence.
  std::vector<int> subjects(thm::Symbol::Kind kind) const;
  /// Of such a term.
  Index index_of(int id) const { return terms_[id - theorem_.symbols.size()].index; }
  /// Of the fact of that name, about the subject.
  Source source(int id, std::string name, std::vector<Term> terms,
                Source::Kind kind = Source::Kind::hypothesis) const;

  const Vec& minimiser() const { return minimiser_; }
  Form value(int function, const Named& x);
  /// One is known to exist there. So a function is finite.
  bool has_subgradient(int function, const Vec& x) const;
  void note_subgradient(int function, const Vec& x) { with_subgradient_[function].push_back(x); }
  /// It is given that this is a subgradient there.
  void note_slope(int function, const Named& x, const Named& g);
  /// The caller must know that there is one.
  Vec slope(int function, const Named& x, int choice = thm::common_choice);
  /// Of a function, or of the indicator of a set.
  Vec prox(int id, const Exact& alpha, const Named& v, const std::string& name);
  Vec lmo(int set, const Named& g, int choice, const std::string& name);
  Vec mirror_step(int map, const Exact& gamma, const Named& x, const Named& g,
                  const std::string& name);

  // In operators.cpp.
  Vec line_search(int function, const Named& x, const Named& d, const std::string& name);
  Vec image(int matrix, bool is_adjoint, const Named& x);
  Vec hessian(int function, const Named& x, const Named& v);
  /// The points at which a Hessian has been asked for, and the vectors that it was applied to.
  std::vector<std::pair<Named, Named>> hessians_of(int function) const;
  /// The unknown vectors whose images have been asked for, by position.
  const std::map<int, Vec>& images_of(int matrix) { return images_[{matrix, false}]; }
  /// Meets a point between each two of its own, at which its gradient or its Hessian gives their
  /// Bregman divergence.
  void take_mean_values(int function, bool has_hessian);
  /// `constant` gives the value of a class's.
  void state_operators(const std::function<Exact(const thm::Node&)>& constant);
  /// As two facts.
  void state_equation(const std::string& reason, const std::string& left, const std::string& right,
                      const Form& difference, const Source& source);

  /// For a set, the domain of a function, or where a mirror map has a gradient.
  void put_in(int region, const Named& x);
  bool is_in(int region, const Vec& x) const;
  std::vector<Named> members_of(int region) { return members_[region]; }
  /// "x is in the region" as a form, which is a sum of others with weights only if x is a convex
  /// combination of their points.
  Form membership(const Vec& x);
  /// As the points of which x may be a mixture.
  void state_members(int region, const Named& x);

  /// Notes the variable that stands for a norm: of the mirror map, or else the Euclidean one.
  void note_norm(const Exact& variable, const Named& v, bool is_of_map);
  Exact norm_of_map(const Named& v);

  void state(std::string reason, std::string statement, Form form, Source source = {});
  void axiom(std::string reason, std::string statement, std::function<Form()> form, Source source);
  const std::vector<Fact>& facts() const { return facts_; }

  /// Of a function that is minimised, x* comes first.
  std::vector<Site> sites_of(int id) const;
  /// The vectors whose norms have been named, each with that name.
  std::vector<std::pair<Named, std::string>> measured(bool is_by_map) const;

  // In axioms.cpp.
  void state_mirror(int id);
  void state_normals(int set);
  void state_norms();

 private:
  /// Where a slope comes from.
  enum class Origin {
    asked,     ///< `grad` or `subgrad` gives it.
    implied,   ///< By a prox, or by x*.
    stand_in,  ///< It is not known to exist, or has not been asked for.
  };
  /// A point, with a function's value and slope there, or with a normal of a set.
  struct Answer {
    Named x;
    Named slope;
    Form value{};
    Origin origin = Origin::asked;
    int choice = thm::common_choice;
  };
  struct Norm {
    Exact value;
    Named of;
    bool is_of_map;
    std::string name;
  };
  struct Step {
    int id;
    Exact alpha;
    Vec from;
    Vec along;
    Vec answer;
    int choice = thm::common_choice;
  };

  struct SequenceTerm {
    thm::Symbol symbol;
    statement::Subject subject;
    Index index;
  };
  /// A line search from x along v, a matrix at v, or a Hessian at x times v.
  struct Application {
    int id;
    thm::Node::Op op;
    Named x;
    Named v;
    Named answer;
  };

  void state_line_search(const Application& search,
                         const std::function<Exact(const thm::Node&)>& constant);
  void state_hessian(const Application& product,
                     const std::function<Exact(const thm::Node&)>& constant);
  void state_matrix(int id, const std::function<Exact(const thm::Node&)>& constant);
  const Answer& add(int id, Answer answer);
  const Vec* known_step(const Step& wanted) const;
  std::string slope_name(int function, const std::string& x) const;
  /// A gradient is unique, so that which is implied is that which is asked for.
  Origin implied_for(int id) const;
  void require_gradient(int map, const Named& x) const;

  const statement::Vocabulary& words_;
  const thm::Theorem& theorem_;
  Field& field_;
  std::vector<std::string> vector_names_;
  std::vector<std::string> scalar_names_;
  std::vector<Term> vector_meanings_;
  std::vector<Term> scalar_meanings_;
  Vec minimiser_;
  std::optional<std::pair<Vec, Form>> probe_;
  std::map<int, std::vector<Answer>> answers_;
  std::map<int, std::vector<Named>> members_;
  std::map<int, std::vector<Vec>> with_subgradient_;
  std::vector<Step> steps_;
  std::deque<SequenceTerm> terms_;
  std::vector<Application> applications_;
  std::map<std::pair<int, bool>, std::map<int, Vec>> images_;
  std::vector<Norm> norms_;
  std::vector<Fact> facts_;
};

}  // namespace optcheck::properties::detail::windows
