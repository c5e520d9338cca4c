#pragma once

#include <functional>

#include "properties/kernel/names.hpp"

namespace optcheck::properties::detail::kernel {

/// Something that is true of every run: a form that is not negative.
struct Fact {
  std::string reason;     ///< "convexity".
  std::string statement;  ///< As a formula.
  std::function<Form()> form;
  bool is_axiom = false;  ///< Of a class. Otherwise it is a line, or a rule of arithmetic.

  std::string key() const { return reason + ": " + statement; }
};

struct Named {
  Vec vector;
  std::string name;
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
/// A function that may be +∞ is treated as finite, with a subgradient at every point. For r is the
/// increasing limit of the finite functions min_y r(y) + M‖· − y‖ (with any (μ/2)‖·‖² taken out
/// first and put back after), which for large M have its
/// values, subgradients and proxes wherever a run has met a subgradient. So what is proved for
/// those holds in the limit, provided that no side is ∞ − ∞ and that no hypothesis needs r to be
/// large anywhere else. Window sees to both.
class Unknowns {
 public:
  Unknowns(const thm::Theorem& theorem, Field& field);

  Vec vector(std::string name);
  Form scalar(std::string name);
  const std::vector<std::string>& vector_names() const { return vector_names_; }
  const std::vector<std::string>& scalar_names() const { return scalar_names_; }
  /// Gives a better name to an unknown vector, if that is what this is.
  void rename(const Vec& vector, const std::string& name);

  const Vec& minimiser() const { return minimiser_; }
  Form value(int function, const Named& x);
  /// One is known to exist there. So a function is finite, and equals its approximations.
  bool has_subgradient(int function, const Vec& x) const;
  void note_subgradient(int function, const Vec& x) { with_subgradient_[function].push_back(x); }
  /// The caller must know that there is one.
  Vec slope(int function, const Named& x, int choice = thm::common_choice);
  /// Of a function, or of the indicator of a set.
  Vec prox(int id, const Exact& alpha, const Named& v, const std::string& name);
  Vec lmo(int set, const Named& g, int choice, const std::string& name);
  Vec mirror_step(int map, const Exact& gamma, const Named& x, const Named& g,
                  const std::string& name);

  /// For a set, the domain of a function, or where a mirror map has a gradient.
  void put_in(int region, const Named& x);
  bool is_in(int region, const Vec& x) const;
  /// "x is in the region" as a form, which is a sum of others with weights only if x is a convex
  /// combination of their points.
  Form membership(const Vec& x);
  void state_members(int region);

  /// Notes the variable that stands for a norm: of the mirror map, or else the Euclidean one.
  void note_norm(const Exact& variable, const Named& v, bool is_of_map);
  Exact norm_of_map(const Named& v);

  void state(std::string reason, std::string statement, Form form);
  void axiom(std::string reason, std::string statement, std::function<Form()> form);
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
    stand_in,  ///< Only the finite approximations of the function are known to have it.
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

  const Answer& add(int id, Answer answer);
  const Vec* known_step(const Step& wanted) const;
  std::string slope_name(int function, const std::string& x) const;
  /// A gradient is unique, so that which is implied is that which is asked for.
  Origin implied_for(int id) const;
  void require_gradient(int map, const Named& x) const;

  const thm::Theorem& theorem_;
  Field& field_;
  std::vector<std::string> vector_names_;
  std::vector<std::string> scalar_names_;
  Vec minimiser_;
  std::optional<std::pair<Vec, Form>> probe_;
  std::map<int, std::vector<Answer>> answers_;
  std::map<int, std::vector<Named>> members_;
  std::map<int, std::vector<Vec>> with_subgradient_;
  std::vector<Step> steps_;
  std::vector<Norm> norms_;
  std::vector<Fact> facts_;
};

}  // namespace optcheck::properties::detail::kernel
