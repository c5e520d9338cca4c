#pragma once

#include "properties/claims/engine_access.hpp"
#include "properties/drawing/problem.hpp"

namespace optcheck::properties::detail::thm {

/// Draws one function or set at a time. The first of each family keeps that family's own names for
/// its fields, so a theorem about one f and one r stores the same data as a claim in C++ does.
template <class T>
class Drawer {
 public:
  Drawer(Given<T>& given, Constants<T>& constants)
      : given_(given), constants_(constants), theorem_(constants.theorem) {
    reserve("operator's pieces");  // Those would share names with the pieces of f.
    choose_operators();
  }

  /// In this case it may be one of the library's operators, which may be infinite and have a prox.
  bool takes_operators(int id) const { return operators_.contains(id); }
  /// Whether this case takes the function from the library's families, and not from the piecewise
  /// quadratics. It is drawn once.
  bool is_from_library(int id);
  bool is_convex_here(int id);

  /// The function's L: prescribed, or else drawn. The first that is asked for sets the units.
  Number<T> curvature_of(int id);
  /// μ/L, which is drawn once. A function that is only convex has one too, now and then.
  Number<T> convexity_of(int id, const Number<T>& L);

  /// A function of the class, with the slope `at.g` at `at.x`.
  Function<T> through(int id, const Space<T>& space, const Tangent<T>& at);
  /// One of the library's operators as it is, but for what strong convexity adds.
  Function<T> any_operator(int id, const Space<T>& space);
  Function<T> unplanted(int id, const Space<T>& space);
  Set<T> any_set(int id, const Space<T>& space);

  /// Draws under the family's own names, or under the symbol's if those are taken.
  auto in_family(const std::string& family, const std::string& usual, int id, const auto& draw) {
    const std::string& name = theorem_.symbols[id].name;
    const int owner = owners_.try_emplace(family, id).first->second;
    return EngineAccess::drawn_as(given_, name + ": ", owner == id, usual, name, draw);
  }

  /// Keeps the names of a family from every symbol that has not used them yet.
  void reserve(const std::string& family) { owners_.try_emplace(family, -1); }

 private:
  struct Choices {
    std::optional<bool> is_from_library;
    std::optional<bool> is_convex;
    std::optional<Number<T>> L;
    std::optional<Number<T>> ratio;
  };

  const Class& class_of(int id) const { return theorem_.symbols[id].traits; }
  void choose_operators();
  bool is_minimised(int id) const;
  Function<T> piecewise(int id, const Space<T>& space, const Tangent<T>& at);
  Function<T> curved(int id, const Space<T>& space, const Tangent<T>& at);
  Function<T> member(int id, const Space<T>& space, const Tangent<T>& at);
  Function<T> moved_operator(int id, const Space<T>& space, const Tangent<T>& at);

  Given<T>& given_;
  Constants<T>& constants_;
  const Theorem& theorem_;
  std::map<std::string, int> owners_;
  std::map<int, Choices> choices_;
  std::set<int> operators_;
  std::optional<Number<T>> first_curvature_;
};

}  // namespace optcheck::properties::detail::thm
