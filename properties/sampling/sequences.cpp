// How a case draws sequences of points and of functions, and the variables of a `for all`.

#include "properties/arithmetic/text.hpp"
#include "properties/language/letters.hpp"
#include "properties/sampling/case.hpp"

namespace optcheck::properties::detail::thm {

namespace {

/// A sequence of points that are drawn one by one repeats after so many.
constexpr int period_of_points = 6;

}  // namespace

/// Three terms would have too many outcomes in a longer run.
template <class T>
int Case<T>::count_of(int id) {
  const auto [known, is_new] = wholes_.try_emplace(symbol(id).name);
  if (!is_new) return known->second;
  const int drawn = given_.choice(symbol(id).name + ".count", {"2", "3", "1"})[0] - '0';
  return known->second = K_ + theorem_.overhang > 2 ? std::min(drawn, 2) : drawn;
}

/// The functions that were drawn take turns, each for one step or for a share of the run.
template <class T>
int Case<T>::term_of(int id, int index) {
  const Symbol& sequence = symbol(id);
  if (sequence.is_noise) return sequence.terms[outcomes_.value().pick(id, index, values.outcome())];
  if (is_stored_) {
    while (index >= std::ssize(sequence.terms) || !problem_.functions[sequence.terms[index]]) {
      if (!is_continued_ || --index < 0) throw RunEnded();
    }
    return sequence.terms[index];
  }
  const std::string count = sequence.name + ".count";
  const std::string stay = sequence.name + ".stay";
  if (!wholes_.contains(count)) {
    wholes_[count] = given_.integer(count, 1, most_drawn_terms);
    wholes_[stay] =
        std::max(static_cast<int>(approximate((given_.fraction(stay) * K_).value())), 1);
    given_.describe([&] {
      return "the first " + std::to_string(wholes_[count]) + " of " + sequence.name +
             " take turns, each for " + std::to_string(wholes_[stay]) + " of the k";
    });
  }
  return sequence.terms[index / wholes_[stay] % wholes_[count]];
}

template <class T>
int Case<T>::previous(int id, int index) {
  const int term = term_of(id, std::max(index, 0));
  while (--index > 0 && term_of(id, index) != term) continue;
  return std::max(index, 0);
}

template <class T>
Point<T> Case<T>::term_of_points(int id, int index) {
  const Symbol& sequence = symbol(id);
  const bool is_lacking =
      index >= supply_of(id) || (is_stored_ && !given_.has(stored_point_field(sequence, index)));
  const bool repeats = is_lacking && is_continued_ && !sequence.is_noise && index > 0;
  if (index >= supply_of(id) && !repeats) throw RunEnded();
  const Scalar factor =
      sequence.is_noise ? outcomes_.value().factor(id, index, values.outcome()) : 1;
  if (factor == 0) return zero();
  const auto pinned = pinned_points.find({id, index});
  Vec x = pinned != pinned_points.end() ? pinned->second
          : repeats                     ? values.template remembered<Vec>(id, index - 1)
                                        : drawn_term(id, index);
  if (const auto scale = pinned_numbers.find({id, index}); scale != pinned_numbers.end())
    x *= scale->second;
  if (sequence.is_noise) x *= factor;
  given_.describe([&] {
    return in_greek(sequence.name) + '[' + std::to_string(index) + "] = " + text(x) +
           (sequence.is_noise ? " in outcome " + std::to_string(values.outcome() + 1) : "");
  });
  return x;
}

/// An error does most harm if it is steady, or if it alternates. It may be a move or a slope.
template <class T>
Point<T> Case<T>::drawn_term(int id, int index) {
  const Symbol& sequence = symbol(id);
  const Space<T>& space = *problem_.space;
  if (is_stored_) {
    if (!given_.has(stored_point_field(sequence, index))) throw RunEnded();
    const Vec x = Vec::of(given_.stored(stored_point_field(sequence, index), space.n, 1));
    const bool is_in_set = sequence.within >= 0 && problem_.sets[sequence.within];
    return is_in_set ? problem_.sets[sequence.within]->project(x) : x;
  }
  const std::string field = sequence.name + "[k]";
  if (!wholes_.contains(field)) {
    const std::string_view course = given_.choice(field + " is", {"steady", "alternating", "any"});
    wholes_[field] = course == "steady" ? 0 : course == "alternating" ? 1 : period_of_points;
    const bool is_slope =
        sequence.within < 0 && given_.choice(field + " is a", {"slope", "move"}) == "slope";
    scales_[id] = sequence.within >= 0 ? 1
                                       : (is_slope ? space.slope : space.length) *
                                             given_.scale(field + ".size", -6, 6);
  }
  const int period = wholes_[field];
  const int turn = period > 1 ? index % period : sequence.within >= 0 ? index % 2 * period : 0;
  const std::string own = turn == 0 ? field : field + std::to_string(turn + 1);
  if (!directions_.contains(own))
    directions_[own] = sequence.within >= 0
                           ? draw_from(sequence.within, own).x
                           : scales_[id] * (Vec::basis(space.n, 0) + given_.vector(own, space.n));
  if (sequence.within >= 0 && symbol(sequence.within).kind == Symbol::Kind::mirror)
    return problem_.map->inside(own, directions_[own]);
  return sequence.within < 0 && period == 1 && index % 2 == 1 ? -directions_[own]
                                                              : directions_[own];
}

template <class T>
Point<T> Case<T>::value_of_variable(int id) {
  Vec u = probe_for(id, 0);
  given_.describe([&] { return in_greek(symbol(id).name) + " = " + text(u); });
  return u;
}

/// The first is drawn as any point is. The others are near the origin, or far from it.
template <class T>
Point<T> Case<T>::probe_for(int id, int which) {
  const Symbol& variable = symbol(id);
  const std::string field = variable.stored_as + (which == 0 ? "" : std::to_string(which + 1));
  if (const auto known = directions_.find(field); known != directions_.end()) return known->second;
  if (is_stored_) {
    const std::string stored = stored_point_field(variable);
    Vec u = given_.has(stored) ? Vec::of(given_.stored(stored, dimension(), 1))
                               : problem_.x_star.value_or(zero());
    if (variable.within >= 0 && problem_.sets[variable.within])
      u = problem_.sets[variable.within]->project(u);
    return u;
  }
  if (which == 0) return directions_[field] = any_point(id);
  if (variable.within < 0) {
    const Scalar reach = Scalar::exactly(std::ldexp(1, 4 * which - 10)) * problem_.space->length;
    return directions_[field] =
               reach * (basis(which % dimension()) + given_.vector(field, dimension()));
  }
  const Vec u = draw_from(variable.within, field).x;
  const bool is_of_map = symbol(variable.within).kind == Symbol::Kind::mirror;
  return directions_[field] = is_of_map ? problem_.map->inside(field, u) : u;
}

#define OPTCHECK_INSTANTIATE(T)                        \
  template int Case<T>::count_of(int);                 \
  template int Case<T>::term_of(int, int);             \
  template int Case<T>::previous(int, int);            \
  template Point<T> Case<T>::term_of_points(int, int); \
  template Point<T> Case<T>::value_of_variable(int);   \
  template Point<T> Case<T>::probe_for(int, int);
OPTCHECK_INSTANTIATE(double)
OPTCHECK_INSTANTIATE(Real)
#undef OPTCHECK_INSTANTIATE

}  // namespace optcheck::properties::detail::thm
