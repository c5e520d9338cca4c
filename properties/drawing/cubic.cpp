// Functions with a Hessian, whose curvature along each axis is piecewise linear.

#include "properties/arithmetic/text.hpp"
#include "properties/drawing/function.hpp"
#include "properties/drawing/reflection.hpp"

namespace optcheck::properties::detail::thm {

namespace {

/// A function of u ≥ 0 that starts flat at 0. Its curvature goes through those that are given, at
/// this rate, and stays at the last.
template <class T>
class Ramp {
 public:
  Ramp(const std::vector<T>& curvatures, const T& rate) {
    using std::abs;
    pieces_.push_back({0, 0, 0, curvatures[0], 0});
    for (const T& next : curvatures) {
      Piece& last = pieces_.back();
      if (rate == 0 || next == last.curvature) continue;
      last.change = next > last.curvature ? rate : T(-rate);
      const T end = last.start + abs(next - last.curvature) / rate;
      pieces_.push_back({end, last.value_at(end), last.slope_at(end), next, 0});
    }
  }

  T value(const T& u) const { return piece_at(u).value_at(u); }
  T slope(const T& u) const { return piece_at(u).slope_at(u); }
  T curvature(const T& u) const {
    const Piece& piece = piece_at(u);
    return piece.curvature + piece.change * (u - piece.start);
  }

  /// The u with u + a·slope(u) = v, for a convex ramp.
  T prox(const T& v, const T& a) const {
    using std::sqrt;
    auto piece = pieces_.end() - 1;
    while (piece->start + a * piece->slope > v && piece != pieces_.begin()) --piece;
    const T rest = v - piece->start - a * piece->slope;
    const T rise = 1 + a * piece->curvature;
    return piece->start +
           2 * rest / (rise + sqrt(std::max<T>(rise * rise + 2 * a * piece->change * rest, 0)));
  }

  bool never_falls() const {
    return pieces_.back().curvature >= 0 && std::ranges::all_of(pieces_, [&](const Piece& piece) {
             const bool turns_up = piece.curvature < 0 && piece.change > 0;
             return piece.slope >= 0 &&
                    (!turns_up || slope(piece.start - piece.curvature / piece.change) >= 0);
           });
  }

  std::string as_text() const {
    std::string all;
    for (const Piece& piece : pieces_) {
      all += (all.empty() ? "" : ", ") + text(Number<T>::of(piece.curvature));
      all += " at " + text(Number<T>::of(piece.start));
    }
    return all;
  }

 private:
  struct Piece {
    T start;
    T value;
    T slope;
    T curvature;
    T change;

    T value_at(const T& u) const {
      const T d = u - start;
      return value + d * (slope + d * (curvature / 2 + d * change / 6));
    }
    T slope_at(const T& u) const {
      return slope + (u - start) * (curvature + (u - start) * change / 2);
    }
  };

  const Piece& piece_at(const T& u) const {
    auto piece = pieces_.end() - 1;
    while (piece->start > u && piece != pieces_.begin()) --piece;
    return *piece;
  }

  std::vector<Piece> pieces_;
};

/// Σ w·Σᵢ ρᵢ((Hd)ᵢ), over one or two reflections H. The Hessians of two do not commute.
template <class T>
class PiecewiseCubic {
 public:
  PiecewiseCubic(Given<T>& given, int n, const Bends<T>& bends, const Number<T>& rate,
                 bool needs_prox) {
    const bool is_quadratic = rate == 0;
    const Point<T> start = Point<T>::ones(n) - given.fractions("c.start", n);
    for (const std::string side : {"c.right", "c.left"}) {
      std::vector<Point<T>> shares{start};
      if (!is_quadratic) shares.push_back(given.fractions(side + '1', n));
      if (!is_quadratic) shares.push_back(given.fractions(side + '2', n));
      for (int i = 0; i < n; ++i) ramps_.push_back(ramp_through(shares, i, bends, rate));
    }
    // A side that must not fall may have had to change its start, which the two share.
    for (int i = 0; i < n; ++i) {
      if (ramps_[i].curvature(0) != ramps_[n + i].curvature(0)) ramps_[n + i] = ramps_[i];
    }
    const Number<T> mixed = is_quadratic || needs_prox ? 0 : given.fraction("c.mixed") / 2;
    frames_.emplace_back((1 - mixed).value(), given.vector("c.axis", n).value());
    if (mixed != 0) frames_.emplace_back(mixed.value(), given.vector("c.other axis", n).value());
  }

  T value(const Vector<T>& d) const {
    using std::abs;
    T sum = 0;
    for (const auto& [weight, axis] : frames_) {
      const Vector<T> u = reflected_along(axis, d);
      for (Index i = 0; i < u.size(); ++i) sum += weight * ramp(u, i).value(abs(u[i]));
    }
    return sum;
  }

  Vector<T> slope(const Vector<T>& d) const {
    return along_axes(d, [](const Ramp<T>& own, const T& u) { return own.slope(u); });
  }

  Vector<T> hessian(const Vector<T>& d, const Vector<T>& v) const {
    using std::abs;
    Vector<T> total = Vector<T>::Zero(d.size());
    for (const auto& [weight, axis] : frames_) {
      const Vector<T> u = reflected_along(axis, d);
      Vector<T> image = reflected_along(axis, v);
      for (Index i = 0; i < u.size(); ++i) image[i] *= weight * ramp(u, i).curvature(abs(u[i]));
      total += reflected_along(axis, std::move(image));
    }
    return total;
  }

  Vector<T> prox(const Vector<T>& v, const T& alpha) const {
    return along_axes(v, [&](const Ramp<T>& own, const T& u) { return own.prox(u, alpha); });
  }

  std::string description(const std::string& name) const {
    const std::size_t n = ramps_.size() / 2;
    std::string all = name + "(d) = ";
    for (const auto& [weight, axis] : frames_) {
      all += (&axis == &frames_[0].second ? "" : " plus ") +
             multiple_text(Number<T>::of(weight), "Σρᵢ(uᵢ)");
      all += axis.isZero(0) ? " for u = d" : " for u = d reflected along " + text(axis);
    }
    all += ", where ρᵢ(0) = ρᵢ'(0) = 0 and ρᵢ'' is linear between these and level after them";
    for (std::size_t i = 0; i < n; ++i) {
      const std::string right = ramps_[i].as_text();
      const std::string left = ramps_[n + i].as_text();
      all += "; ρ" + std::to_string(i + 1) + ": ";
      all += right;
      all += left == right ? ", on both sides" : ", and to the left " + left;
    }
    return all;
  }

 private:
  static Ramp<T> ramp_through(const std::vector<Point<T>>& shares, int i, const Bends<T>& bends,
                              const Number<T>& rate) {
    const auto from = [&](const Number<T>& least) {
      std::vector<T> curvatures;
      curvatures.reserve(shares.size());
      for (const Point<T>& share : shares)
        curvatures.push_back(
            ((1 - share[i]) * least + share[i] * bends.greatest_curvature).value());
      return Ramp<T>(curvatures, rate.value());
    };
    Ramp<T> any = from(bends.least_curvature);
    return !bends.is_least_at_zero || any.never_falls() ? any : from(0);
  }

  const Ramp<T>& ramp(const Vector<T>& u, Index i) const {
    return ramps_[u[i] < 0 ? u.size() + i : i];
  }

  /// Of a map of each coordinate that is odd but for the choice of its ramp.
  Vector<T> along_axes(const Vector<T>& d, const auto& map) const {
    using std::abs;
    Vector<T> total = Vector<T>::Zero(d.size());
    for (const auto& [weight, axis] : frames_) {
      Vector<T> u = reflected_along(axis, d);
      for (Index i = 0; i < u.size(); ++i)
        u[i] = (u[i] < 0 ? -1 : 1) * weight * map(ramp(u, i), T(abs(u[i])));
      total += reflected_along(axis, std::move(u));
    }
    return total;
  }

  std::vector<Ramp<T>> ramps_;  ///< To the right of each axis, and then to the left.
  std::vector<std::pair<T, Vector<T>>> frames_;
};

}  // namespace

template <class T>
Function<T> piecewise_cubic(Given<T>& given, const Space<T>& space, const Bends<T>& bends,
                            const Number<T>& rate, bool needs_prox, const std::string& name) {
  const auto h = std::make_shared<const PiecewiseCubic<T>>(given, space.n, bends, rate, needs_prox);
  given.describe([&] { return h->description(name); });
  return {
      .value = [h](const Vector<T>& d) { return h->value(d); },
      .slope = [h](const Vector<T>& d) { return h->slope(d); },
      .extreme = [h](const Vector<T>& d, const Vector<T>& /*direction*/) { return h->slope(d); },
      .prox = [h](const Vector<T>& v, const T& alpha) { return h->prox(v, alpha); },
      .hessian = [h](const Vector<T>& d, const Vector<T>& v) { return h->hessian(d, v); },
      .sizes = {0, 0, 4 * bends.greatest_curvature.magnitude() * space.n, space.length.magnitude()},
      .change_of_hessian = rate.magnitude()};
}

template Function<double> piecewise_cubic(Given<double>&, const Space<double>&,
                                          const Bends<double>&, const Number<double>&, bool,
                                          const std::string&);
template Function<Real> piecewise_cubic(Given<Real>&, const Space<Real>&, const Bends<Real>&,
                                        const Number<Real>&, bool, const std::string&);

}  // namespace optcheck::properties::detail::thm
