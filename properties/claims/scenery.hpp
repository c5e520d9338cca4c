#pragma once

#include "properties/claims/engine_access.hpp"

namespace optcheck::properties::detail {

/// What there is to see in a case. It is kept only for one that is drawn. Its functions may borrow
/// from the claim, so they are to be called only from `on_comparison`.
struct Scenery {
  using Vec = Vector<double>;

  struct Function {
    std::string name;
    std::function<double(const Vec&)> value;
    bool is_in_objective = true;
  };
  struct Region {
    std::string name;
    std::function<Vec(const Vec&)> project;
  };
  struct Spot {
    std::string name;
    Vec at;
    std::optional<int> index{};  ///< In a sequence.
  };
  /// Of two numbers; or else `left` and `right` are NaN.
  struct Comparison {
    int site;
    std::optional<int> k;
    long double left;
    long double right;
    bool is_false;
  };

  std::vector<Function> functions{};
  std::vector<Region> regions{};
  std::vector<Spot> spots{};

  /// Brings those up to date, where the claim knows them better than its oracles do.
  std::function<void()> gather{};
  std::function<void(const Comparison&)> on_comparison{};
};

/// Null unless the case is being drawn, which is done in double.
template <class T>
Scenery* scenery_of(const Given<T>& given) {
  const Transcript* const transcript = EngineAccess::transcript(given);
  return std::is_same_v<T, double> && transcript != nullptr ? transcript->scenery : nullptr;
}

/// Takes the place of an earlier one of its name.
template <class Thing>
void put_among(std::vector<Thing>& things, Thing thing) {
  std::erase_if(things, [&](const Thing& other) { return other.name == thing.name; });
  things.push_back(std::move(thing));
}

template <class T, class Oracle>
void sketch_function(const Given<T>& given, const char* name, const Handle<Oracle>& f) {
  if constexpr (std::is_same_v<T, double>) {
    if (Scenery* const scenery = scenery_of(given))
      put_among(scenery->functions, {name, [f](const Vector<T>& x) { return f->value(x); }});
  }
}

template <class T>
void sketch_set(const Given<T>& given, const Handle<ConvexSet<T>>& set) {
  if constexpr (std::is_same_v<T, double>) {
    if (Scenery* const scenery = scenery_of(given))
      put_among(scenery->regions, {"C", [set](const Vector<T>& x) { return set->project(x); }});
  }
}

template <class T>
void sketch_point(const Given<T>& given, std::string_view name, const Point<T>& x,
                  std::optional<int> index = std::nullopt) {
  if constexpr (std::is_same_v<T, double>) {
    if (Scenery* const scenery = scenery_of(given))
      scenery->spots.push_back({std::string(name), x.value(), index});
  }
}

}  // namespace optcheck::properties::detail
