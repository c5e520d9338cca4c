#pragma once

#include <algorithm>
#include <vector>

#include "grading/theory/interval.hpp"

namespace optcheck::tests {

using grading::detail::Interval;

/// A function of one variable: parabolas that meet at hinges, between two walls. Beyond a wall it
/// rises with a vast slope, which is a real value to stand in for +∞.
struct Profile {
  /// With u = side·(t − at), it adds jump·u + curvature·u²/2 where u > 0.
  struct Hinge {
    mpq_class at;
    int side;
    Interval jump;
    Interval curvature;
  };

  mpq_class centre = 0;
  Interval tilt = 0;  ///< A slope at the centre.
  std::vector<Hinge> hinges{};
  std::optional<mpq_class> lowest{};
  std::optional<mpq_class> highest{};

  bool contains(const Interval& t) const {
    return (!lowest || (t - *lowest).sure_sign() >= 0) &&
           (!highest || (t - *highest).sure_sign() <= 0);
  }

  Interval value(const Interval& t) const {
    Interval sum = tilt * (t - centre);
    for (const auto& [at, side, jump, curvature] : with_walls(vast())) {
      const Interval u = larger(side * (t - at), 0);
      sum += jump * u + curvature * squared(u) / 2;
    }
    return sum;
  }

  /// From the left for a `side` of −1, from the right for 1, and their mean for 0. At a wall the
  /// outer one is steeper by 1.
  Interval slope(const Interval& t, int side) const {
    if (side == 0) return (slope(t, -1) + slope(t, 1)) / 2;
    return slope_among(with_walls(contains(t) ? 1 : vast()), t, side);
  }

  /// The nearest point between the walls, even to one that is vast.
  Interval projection(const Interval& v) const {
    if (lowest && (v - *lowest).sure_sign() <= 0) return *lowest;
    return highest && (v - *highest).sure_sign() >= 0 ? *highest : v;
  }

  /// t + α·slope rises, and is linear between the hinges.
  Interval prox(const Interval& v, const Interval& alpha) const {
    std::vector<Hinge> all = with_walls(vast());
    all.push_back({centre, 1, 0, 0});
    std::sort(all.begin(), all.end(), [](const Hinge& a, const Hinge& b) { return a.at < b.at; });
    const auto image = [&](const mpq_class& t, int side) {
      return t + alpha * slope_among(all, t, side);
    };
    const auto between = [&](const mpq_class& a, const mpq_class& b) {
      return a + (v - image(a, 1)) / (image(b, -1) - image(a, 1)) * mpq_class(b - a);
    };
    mpq_class before = all[0].at - 1;
    for (const Hinge& hinge : all) {
      if (hinge.at == before) continue;
      if ((v - image(hinge.at, -1)).sure_sign() < 0) return between(before, hinge.at);
      if ((v - image(hinge.at, 1)).sure_sign() <= 0) return hinge.at;
      before = hinge.at;
    }
    return between(before, before + 1);
  }

 private:
  static Interval vast() { return mpq_class(mpz_class(1) << 60); }

  std::vector<Hinge> with_walls(const Interval& steepness) const {
    std::vector<Hinge> all = hinges;
    if (lowest) all.push_back({*lowest, -1, steepness, 0});
    if (highest) all.push_back({*highest, 1, steepness, 0});
    return all;
  }

  Interval slope_among(const std::vector<Hinge>& all, const Interval& t, int from) const {
    Interval sum = tilt;
    for (const auto& [at, side, jump, curvature] : all) {
      const Interval u = side * (t - at);
      sum += side * curvature * larger(u, 0);
      if (jump.sign() != 0 && (u.sure_sign() > 0 || (u.sure_sign() == 0 && from == side)))
        sum += side * jump;
    }
    return sum;
  }
};

}  // namespace optcheck::tests
