// How a case draws the numbers and the points of its theorem.

#include "properties/arithmetic/scalars.hpp"
#include "properties/arithmetic/text.hpp"
#include "properties/claims/engine_access.hpp"
#include "properties/language/letters.hpp"
#include "properties/sampling/case.hpp"

namespace optcheck::properties::detail::thm {

namespace {

/// A point is stored under its name, unless a family may have a field of that name.
std::string field_of_point(const Symbol& point) {
  static const std::set<std::string> taken{
      "n",       "K",    "L",    "G",  "C",      "f",         "h",           "q",
      "r",       "mu",   "psi",  "x0", "length", "convexity", "subgradient", "interpolated",
      "samples", "step", "steps"};
  if (point.kind == Symbol::Kind::bound) return point.stored_as;
  return taken.contains(point.name) ? stored_point_field(point) : point.name;
}

/// The step of some prox of this function, if one is known before the points are.
const Node* step_of_prox(const Theorem& theorem, const Node& node, int function) {
  if (node.op == Node::Op::prox && node.target == function &&
      !theorem.depends_on_points(node.operands[0]) && !node.operands[0].uses_index(1) &&
      !node.operands[0].has_bound_variable() && !node.operands[0].uses_index(2) &&
      !node.operands[0].uses_index(0))
    return node.operands.data();
  for (const Node& operand : node.operands) {
    if (const Node* const found = step_of_prox(theorem, operand, function)) return found;
  }
  return nullptr;
}

}  // namespace

template <class T>
Number<T> Case<T>::free_number(int id, int index) {
  if (symbol(id).kind == Symbol::Kind::constant) return constant(id);
  if (symbol(id).is_whole) return count_of(id);
  if (!symbol(id).is_sequence && symbol(id).kind != Symbol::Kind::bound)
    return within_limits(id, index);
  if (symbol(id).is_sequence && index >= supply_of(id) && !is_continued_) throw RunEnded();
  Scalar value = within_limits(id, index);
  given_.describe([&] {
    return in_greek(symbol(id).name) +
           (symbol(id).is_sequence ? '[' + std::to_string(index) + ']' : "") + " = " + text(value);
  });
  return value;
}

/// One that is asked for before its family has settled it is drawn here, and binds that family.
template <class T>
Number<T> Case<T>::constant(int id) {
  std::optional<Scalar>& settled = constants_.settled[id];
  if (settled) return *settled;
  const std::string field = stored_number_field(symbol(id));
  if (is_stored_) {
    const Scalar value = Scalar::of(given_.stored(field, 1, 1)(0, 0));
    given_.assume(value >= 0);
    return *(settled = value);
  }
  const Class& traits = symbol(symbol(id).within).traits;
  const bool is_below_L =
      traits.mu && traits.mu->target == id && traits.L && !theorem_.needs(*traits.L).contains(id);
  const Scalar drawn = is_below_L ? given_.fraction(field) : given_.unit(field);
  return *(settled = is_below_L ? drawn * values.number(*traits.L) : drawn);
}

/// The part of its common range that one term of a sequence has. They are mostly all 1.
template <class T>
Number<T> Case<T>::share_of(int id, int index, const std::string& field) {
  if (!symbol(id).is_sequence) return 1;
  if (!shares_.contains(id)) shares_[id] = given_.usually_ones(field + 's', supply_of(id));
  return shares_.at(id)[index];
}

/// Of any size. It is likeliest to be a step, but it may be measured in other units.
template <class T>
Number<T> Case<T>::positive_number(int id, int index, const std::string& field) {
  if (!scales_.contains(id) && !problem_.space) scales_[id] = given_.unit(field);
  if (!scales_.contains(id)) {
    const Space<T>& space = *problem_.space;
    const Scalar size = EngineAccess::size(given_, field);
    const std::string_view unit =
        given_.choice(field + ".unit", {"step", "one", "length", "slope", "curvature"});
    scales_[id] = size * (unit == "step"     ? problem_.usual_step.value_or(1 / space.curvature())
                          : unit == "one"    ? 1
                          : unit == "length" ? space.length
                          : unit == "slope"  ? space.slope
                                             : space.curvature());
  }
  return scales_.at(id) * max(share_of(id, index, field), Scalar(1) / 1024);
}

template <class T>
NumberEnds<T> Case<T>::interval_of(int id, int index) {
  NumberEnds<T> ends;
  if (symbol(id).kind == Symbol::Kind::points) ends.lower = {0, false};
  for (const auto& [node, is_upper, is_open] : symbol(id).limits) {
    const Scalar value = values.number(node, {index});
    auto& end = is_upper ? ends.upper : ends.lower;
    if (!value.is_finite() && (value > 0) == is_upper) continue;
    if (!end || (value == end->value ? is_open : (value < end->value) == is_upper))
      end = {value, is_open};
  }
  return ends;
}

template <class T>
Number<T> Case<T>::within_limits(int id, int index) {
  const NumberEnds<T> ends = interval_of(id, index);
  const auto& [lower, upper] = ends;
  const auto require = [&](bool is_met) {
    if (!is_met) throw HypothesisNotMet{&prepared_.unmet_limits[id]};
  };
  require(!ends.is_empty());

  if (symbol(id).is_sequence && index >= supply_of(id) && !pinned_numbers.contains({id, index}))
    pinned_numbers.emplace(std::pair(id, index), values.template remembered<Scalar>(id, index - 1));
  if (const auto pinned = pinned_numbers.find({id, index});
      is_stored_ || pinned != pinned_numbers.end()) {
    if (is_stored_ && !scales_.contains(id))
      scales_[id] = Scalar::of(given_.stored(stored_number_field(symbol(id)), 1, 1)(0, 0));
    Scalar value = pinned != pinned_numbers.end() ? pinned->second : scales_.at(id);
    if (lower) require(!lower->is_open || value > lower->value);
    if (upper) require(!upper->is_open || value < upper->value);
    if (lower) value = max(value, lower->value);
    return upper ? min(value, upper->value) : value;
  }

  const std::string field =
      symbol(id).stored_as.empty() ? symbol(id).name + ".size" : symbol(id).stored_as;
  if (lower && upper) {
    if (!scales_.contains(id))
      scales_[id] = EngineAccess::share(given_, field, lower->is_open, upper->is_open);
    const Scalar own = share_of(id, index, field);
    const Scalar share = scales_.at(id) * (lower->is_open ? max(own, Scalar(1) / 1024) : own);
    return share == 1 ? upper->value : lower->value + share * (upper->value - lower->value);
  }

  const auto& end = lower ? lower : upper;
  Scalar distance = positive_number(id, index, field);
  if (!end || !end->is_open) {
    const int count = symbol(id).is_sequence ? supply_of(id) : 1;
    if (!parts_.contains(id))
      parts_[id] =
          end ? given_.usually_ones(field + ".part", count) : given_.vector(field + ".part", count);
    distance *= parts_.at(id)[index];
  }
  return !end ? distance : lower ? end->value + distance : end->value - distance;
}

template <class T>
Point<T> Case<T>::free_point(int id, int index) {
  const Symbol& point = symbol(id);
  if (point.kind == Symbol::Kind::definition)
    return runs_library_ || !point.rule ? next_from_library(index)
                                        : values.template by_definition<Vec>(id, index);
  if (point.kind == Symbol::Kind::minimiser) return *problem_.x_star;
  if (point.kind == Symbol::Kind::points) return term_of_points(id, index);
  if (point.kind == Symbol::Kind::bound) return value_of_variable(id);
  const bool is_pinned = pinned_points.contains({id, 0});
  Vec x = is_pinned    ? pinned_points.at({id, 0})
          : is_stored_ ? Vec::of(given_.stored(stored_point_field(point), problem_.space->n, 1))
          : id == prepared_.start ? start_point(id)
                                  : any_point(id);
  if (problem_.displacement && point.within < 0 && !is_pinned) x += *problem_.displacement;
  const bool has_moved = id == prepared_.start && problem_.start && point.name == "x0" &&
                         x.value() != problem_.start->value();
  given_.describe(
      [&] { return in_greek(point.name) + (has_moved ? ", moved, = " : " = ") + text(x); });
  return x;
}

template <class T>
LazyTangent<T> Case<T>::draw_from(int region, const std::string& field) {
  if (symbol(region).kind == Symbol::Kind::set) return problem_.sets[region]->draw(field);
  if (symbol(region).kind == Symbol::Kind::mirror) return problem_.map->C.draw(field);
  const Function<T>& f = *problem_.functions[region];
  if (f.draw) return f.draw(field);
  Vec x = problem_.space->length * given_.vector(field, problem_.space->n);
  if (f.centre) x = *f.centre + given_.usually_one(field + ".spread") * x;
  return {x, [this, region, x] { return slope_of(region, x); }};
}

/// Between x* and a point at which the objective is finite; and then anywhere, if it may be.
template <class T>
Point<T> Case<T>::start_point(int id) {
  const int region = symbol(id).within;
  const bool is_mirror = region >= 0 && symbol(region).kind == Symbol::Kind::mirror;
  const bool is_of_objective =
      region < 0 || (is_mirror ? symbol(region).within : region) == theorem_.constraint ||
      std::count(theorem_.objective.begin(), theorem_.objective.end(), region) > 0;
  if (!is_of_objective) return any_point(id);
  const Space<T>& space = *problem_.space;
  const bool has_own_domain =
      region >= 0 && problem_.functions[region] && problem_.functions[region]->draw;
  if (!problem_.start) {
    const Vec far = has_own_domain           ? draw_from(region, "x0").x
                    : problem_.draw_feasible ? problem_.draw_feasible("x0").x
                                             : space.length * given_.vector("x0", space.n);
    const Scalar reach = given_.usually_one("x0.reach");
    Vec x = reach == 1 ? far : between(*problem_.x_star, far, reach);
    if (is_mirror) return problem_.map->inside("x0", x);
    if (prepared_.has_iff && given_.choice("x0 is at", {"a drawn point", "x*"}) == "x*")
      return *problem_.x_star;
    if (region >= 0 || !problem_.draw_feasible ||
        given_.choice("x0 is", {"in dom r", "anywhere"}) == "in dom r")
      return x;
    return x + space.length * given_.vector("x0.move", space.n);
  }
  const bool may_leave = region < 0 && theorem_.constraint >= 0;
  if (may_leave && given_.choice("x0 is", {"in dom r", "anywhere"}) == "anywhere")
    return *problem_.start + space.length * given_.vector("x0.move", space.n);
  return *problem_.start;
}

/// An inequality is tight where two of its points meet. So a point is now and then drawn next to
/// one that is named above it, and mostly to the last of those.
template <class T>
std::optional<Point<T>> Case<T>::anchor_for(int id, const std::string& field) {
  std::vector<int> anchors;
  for (int other = id; other-- > 0;) {
    const bool is_out_of_reach =
        symbol(other).kind == Symbol::Kind::bound && !prepared_.partners.contains({other, id});
    if (symbol(other).sort != Sort::point || symbol(other).is_sequence || symbol(other).is_random ||
        is_out_of_reach)
      continue;
    const std::set<int> needed = theorem_.needs({Node::Op::symbol, Sort::point, {}, other});
    const auto comes_later = [&](int need) {
      return need >= id && symbol(need).kind == Symbol::Kind::point;
    };
    if (std::none_of(needed.begin(), needed.end(), comes_later)) anchors.push_back(other);
  }
  if (anchors.empty()) return std::nullopt;
  const int chosen = anchors.size() == 1
                         ? 0
                         : given_.integer(field + ".near", 0, static_cast<int>(anchors.size()) - 1);
  return values.template remembered<Vec>(anchors[chosen]);
}

/// Generic points miss the kinks, and the inputs that a prox takes to them.
template <class T>
Point<T> Case<T>::first_point(const std::string& field) {
  const Space<T>& space = *problem_.space;
  const auto has_kinks = [](const Symbol& f) {
    return f.kind == Symbol::Kind::function && !f.traits.is_differentiable && !f.is_sequence &&
           f.sequence < 0 && (f.traits.needs_prox || f.traits.needs_subgradients);
  };
  const auto found = std::find_if(theorem_.symbols.begin(), theorem_.symbols.end(), has_kinks);
  const std::string_view where =
      found == theorem_.symbols.end()
          ? "anywhere"
          : given_.choice(field + " is", {"anywhere", "above a kink", "in the domain"});
  if (where == "anywhere") return space.length * given_.vector(field, space.n);
  const auto id = static_cast<int>(found - theorem_.symbols.begin());
  if (where == "in the domain" || !found->traits.needs_prox) return draw_from(id, field).x;

  const Node* step = nullptr;
  for (const Symbol& other : theorem_.symbols) {
    if (step == nullptr && other.rule) step = step_of_prox(theorem_, *other.rule, id);
  }
  const LazyTangent<T> base = draw_from(id, field + ".base");
  const Vec g = base.g();
  return base.x + (step == nullptr ? 1 / space.curvature() : values.number(*step)) * g;
}

template <class T>
Point<T> Case<T>::any_point(int id) {
  const std::string field = field_of_point(symbol(id));
  const int region = symbol(id).within;
  const std::optional<Vec> anchor = anchor_for(id, field);
  if (region < 0) {
    if (!anchor) return first_point(field);
    const Vec offset = problem_.space->length * given_.vector(field, problem_.space->n);
    return *anchor + given_.usually_one(field + ".reach") * offset;
  }
  Vec x = draw_from(region, field).x;
  if (anchor) {
    const Scalar reach = given_.usually_one(field + ".reach");
    const Scalar outside = reach == 1 ? 1 : distance_outside(region, *anchor);
    if (outside <= 0 || is_zero(outside)) x = between(*anchor, x, reach);
  }
  return symbol(region).kind == Symbol::Kind::mirror ? problem_.map->inside(field, x) : x;
}

#define OPTCHECK_INSTANTIATE(HERE, T)                                       \
  HERE template Number<T> Case<T>::free_number(int, int);                   \
  HERE template NumberEnds<T> Case<T>::interval_of(int, int);               \
  HERE template Point<T> Case<T>::any_point(int);                           \
  HERE template LazyTangent<T> Case<T>::draw_from(int, const std::string&); \
  HERE template Point<T> Case<T>::free_point(int, int);
OPTCHECK_INSTANTIATE(OPTCHECK_FOR_DOUBLE, double)
#ifndef OPTCHECK_DOUBLE_ONLY
OPTCHECK_INSTANTIATE(, Real)
#endif
#undef OPTCHECK_INSTANTIATE

}  // namespace optcheck::properties::detail::thm
