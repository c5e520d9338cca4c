#include "grading/theory/parabolas.hpp"

#include <algorithm>

namespace optcheck::grading::detail {

namespace {

constexpr std::size_t most_knots = 200;

/// Of the piece that begins at t, if one does.
const Parabola& piece_after(const Parabolas& f, const mpq_class& t) {
  return f.pieces[std::upper_bound(f.knots.begin(), f.knots.end(), t) - f.knots.begin()];
}

const Parabola& piece_before(const Parabolas& f, const mpq_class& t) {
  return f.pieces[std::lower_bound(f.knots.begin(), f.knots.end(), t) - f.knots.begin()];
}

/// The part of a piece's interval that lies in the domain.
struct Stretch {
  End from;
  End to;
  const Parabola* piece;

  mpq_class clamped(const mpq_class& t) const {
    return from && t < *from ? *from : to && t > *to ? *to : t;
  }
};

std::vector<Stretch> stretches_of(const Parabolas& f) {
  std::vector<Stretch> all;
  for (std::size_t i = 0; i < f.pieces.size(); ++i) {
    Stretch one{f.lowest, f.highest, &f.pieces[i]};
    if (i > 0 && !(one.from && *one.from > f.knots[i - 1])) one.from = f.knots[i - 1];
    if (i < f.knots.size() && !(one.to && *one.to < f.knots[i])) one.to = f.knots[i];
    const bool is_one_point = f.lowest && f.lowest == f.highest;
    if (!one.from || !one.to || *one.from < *one.to || (is_one_point && one.from == one.to))
      all.push_back(one);
  }
  return all;
}

/// `combine` gets the pieces of both between two knots, and a point there.
Parabolas combined(const Parabolas& f, const Parabolas& g, std::vector<mpq_class> knots,
                   const auto& combine) {
  knots.insert(knots.end(), f.knots.begin(), f.knots.end());
  knots.insert(knots.end(), g.knots.begin(), g.knots.end());
  std::sort(knots.begin(), knots.end());
  knots.erase(std::unique(knots.begin(), knots.end()), knots.end());
  if (knots.size() > most_knots)
    throw Unsettled("a function has more than the limit of 200 pieces");
  Parabolas result{knots, {}, f.lowest, f.highest};
  if (g.lowest && !(f.lowest && *f.lowest > *g.lowest)) result.lowest = g.lowest;
  if (g.highest && !(f.highest && *f.highest < *g.highest)) result.highest = g.highest;
  for (std::size_t i = 0; i <= knots.size(); ++i) {
    const mpq_class t = knots.empty()       ? mpq_class(0)
                        : i == 0            ? mpq_class(knots[0] - 1)
                        : i == knots.size() ? mpq_class(knots[i - 1] + 1)
                                            : mpq_class((knots[i - 1] + knots[i]) / 2);
    const Parabola& piece =
        result.pieces.emplace_back(combine(piece_after(f, t), piece_after(g, t), t));
    for (const mpq_class& coefficient : {piece.a, piece.b, piece.c})
      Interval(coefficient).exactly("a coefficient of thousands of digits");
  }
  return result;
}

std::vector<Interval> roots_of(const Parabola& p) {
  if (p.a == 0)
    return p.b == 0 ? std::vector<Interval>() : std::vector<Interval>{mpq_class(-p.c / p.b)};
  const mpq_class discriminant = p.b * p.b - 4 * p.a * p.c;
  if (discriminant < 0) return {};
  const Interval twice = mpq_class(2 * p.a);
  return {(root(discriminant) - p.b) / twice, (-root(discriminant) - p.b) / twice};
}

}  // namespace

bool Parabolas::is_zero() const {
  return !has_domain() && std::all_of(pieces.begin(), pieces.end(), [](const Parabola& p) {
    return p.a == 0 && p.b == 0 && p.c == 0;
  });
}

Interval Parabolas::at(const Interval& t) const {
  if ((lowest && t.high() < *lowest) || (highest && t.low() > *highest))
    return Interval::infinite(1);
  if ((lowest && t.low() < *lowest) || (highest && t.high() > *highest))
    throw Unsettled("an irrational point is too near the end of a domain");
  const Parabola* const last = &piece_after(*this, t.high());
  Interval values = last->at(t);
  for (const Parabola* piece = &piece_after(*this, t.low()); piece != last; ++piece)
    values = hull(values, piece->at(t));
  return values;
}

std::pair<Interval, Interval> Parabolas::slopes(const mpq_class& t) const {
  return {lowest == t ? Interval::infinite(-1) : piece_before(*this, t).slope(t),
          highest == t ? Interval::infinite(1) : piece_after(*this, t).slope(t)};
}

Interval Parabolas::least_slope(const Interval& t) const {
  if (!at(t).is_finite()) throw Unsettled("a subgradient is asked for outside the domain");
  const auto at_point = [&](const mpq_class& point) {
    const auto [left, right] = slopes(point);
    return smaller(larger(left, 0), right);
  };
  Interval all = hull(at_point(t.low()), at_point(t.high()));
  for (const mpq_class& knot : knots) {
    if (t.low() < knot && knot < t.high())
      all = hull(all, hull(slopes(knot).first, slopes(knot).second));
  }
  return all;
}

std::optional<mpq_class> Parabolas::minimiser() const {
  std::optional<mpq_class> best;
  for (const Stretch& stretch : stretches_of(*this)) {
    const Parabola& p = *stretch.piece;
    const bool falls_left = p.a < 0 || (p.a == 0 && p.b > 0);
    const bool falls_right = p.a < 0 || (p.a == 0 && p.b < 0);
    if ((!stretch.from && falls_left) || (!stretch.to && falls_right)) return std::nullopt;
    const mpq_class vertex = p.a == 0 ? mpq_class(0) : mpq_class(-p.b / (2 * p.a));
    for (const End& t : {End(stretch.clamped(vertex)), stretch.from, stretch.to}) {
      if (t && (!best || p.at(*t) < piece_after(*this, *best).at(*best))) best = t;
    }
  }
  return best;
}

Parabolas::Bends Parabolas::bends() const {
  const std::vector<Stretch> stretches = stretches_of(*this);
  Bends all{2 * stretches[0].piece->a, 2 * stretches[0].piece->a};
  for (std::size_t i = 1; i < stretches.size(); ++i) {
    const mpq_class curvature = 2 * stretches[i].piece->a;
    const mpq_class& knot = *stretches[i].from;
    const mpq_class jump = stretches[i].piece->slope(knot) - stretches[i - 1].piece->slope(knot);
    all = {std::min(all.least_curvature, curvature), std::max(all.greatest_curvature, curvature),
           std::min(all.least_jump, jump), std::max(all.greatest_jump, jump)};
  }
  return all;
}

std::optional<mpq_class> Parabolas::steepest() const {
  if (has_domain() || pieces.front().a != 0 || pieces.back().a != 0) return std::nullopt;
  mpq_class most = abs(pieces[0].b);
  for (std::size_t i = 0; i < knots.size(); ++i) {
    for (const Parabola& piece : {pieces[i], pieces[i + 1]})
      most = std::max(most, mpq_class(abs(piece.slope(knots[i]))));
  }
  return most;
}

Parabolas operator+(const Parabolas& f, const Parabolas& g) {
  return combined(f, g, {}, [](const Parabola& p, const Parabola& q, const mpq_class& /*t*/) {
    return Parabola{p.a + q.a, p.b + q.b, p.c + q.c};
  });
}

Parabolas operator*(const Parabolas& f, const Parabolas& g) {
  const auto is_positive_number = [](const Parabolas& h) {
    return h.knots.empty() && !h.has_domain() && h.pieces[0].a == 0 && h.pieces[0].b == 0 &&
           h.pieces[0].c > 0;
  };
  if ((f.has_domain() && !is_positive_number(g)) || (g.has_domain() && !is_positive_number(f)))
    throw Unsettled("an indicator can only be added, or multiplied by a positive number");
  return combined(f, g, {}, [](const Parabola& p, const Parabola& q, const mpq_class& /*t*/) {
    if (p.a * q.a != 0 || p.a * q.b + p.b * q.a != 0)
      throw Unsettled("a function has a degree above 2");
    return Parabola{p.a * q.c + p.b * q.b + p.c * q.a, p.b * q.c + p.c * q.b, p.c * q.c};
  });
}

Parabolas larger(const Parabolas& f, const Parabolas& g) {
  const Parabolas lead =
      combined(f, g, {}, [](const Parabola& p, const Parabola& q, const mpq_class& /*t*/) {
        return Parabola{p.a - q.a, p.b - q.b, p.c - q.c};
      });
  std::vector<mpq_class> crossings;
  for (std::size_t i = 0; i < lead.pieces.size(); ++i) {
    for (const Interval& t : roots_of(lead.pieces[i])) {
      if ((i == 0 || t.high() > lead.knots[i - 1]) &&
          (i == lead.knots.size() || t.low() < lead.knots[i]))
        crossings.push_back(t.exactly("the point where two pieces of a function cross"));
    }
  }
  return combined(f, g, crossings, [](const Parabola& p, const Parabola& q, const mpq_class& t) {
    return p.at(t) >= q.at(t) ? p : q;
  });
}

}  // namespace optcheck::grading::detail
