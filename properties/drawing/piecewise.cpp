#include "properties/arithmetic/text.hpp"
#include "properties/drawing/members.hpp"
#include "properties/drawing/reflection.hpp"

namespace optcheck::properties::detail::thm {

namespace {

/// A function of u ≥ 0 that starts at 0.
template <class T>
class HalfProfile {
 public:
  /// The slope is held from `floor` to `ceiling`, which may be infinite.
  HalfProfile(const std::vector<Stretch<T>>& stretches, const T& floor, const T& ceiling) {
    Piece next{0, 0, 0, 0};
    for (const auto& [jump, curvature, width] : stretches) {
      next.slope = std::clamp<T>(next.slope + jump, floor, ceiling);
      next.curvature = curvature;
      pieces_.push_back(next);
      const bool is_last = &width == &stretches.back().width;
      const T end = next.start + width;
      if (curvature != 0) {
        const T& limit = curvature > 0 ? ceiling : floor;
        const T held_from = next.start + (limit - next.slope) / curvature;
        if (optcheck::detail::is_finite(held_from) && (is_last || held_from < end))
          pieces_.push_back({held_from, next.value_at(held_from), limit, 0});
      }
      next = {end, pieces_.back().value_at(end), pieces_.back().slope_at(end), 0};
    }
  }

  T value(const T& u) const { return pieces_[piece_at(u)].value_at(u); }

  /// At a kink, the slope before it or the one after it. Before 0 that is 0.
  T slope(const T& u, bool is_after) const {
    const std::size_t i = piece_at(u);
    if (is_after || u != pieces_[i].start) return pieces_[i].slope_at(u);
    return u == 0 ? T(0) : pieces_[i - 1].slope_at(u);
  }

  /// The u with v ∈ u + a·∂(u), for a convex profile.
  T prox(const T& v, const T& a) const {
    for (std::size_t i = 0;; ++i) {
      const Piece& piece = pieces_[i];
      const T past = (v - piece.start - a * piece.slope) / (1 + a * piece.curvature);
      T u = piece.start + std::max<T>(past, 0);
      if (i + 1 == pieces_.size() || u <= pieces_[i + 1].start) return u;
    }
  }

  bool is_never_negative() const {
    const Piece& last = pieces_.back();
    if (last.curvature < 0 || (last.curvature == 0 && last.slope < 0)) return false;
    return std::all_of(pieces_.begin(), pieces_.end(), [&](const Piece& piece) {
      const bool turns_up = piece.slope < 0 && piece.curvature > 0;
      return piece.value >= 0 &&
             (!turns_up || value(piece.start - piece.slope / piece.curvature) >= 0);
    });
  }

  std::string as_text() const {
    std::string all;
    const Piece* last = nullptr;
    for (const Piece& piece : pieces_) {
      const bool goes_on = last != nullptr && last->curvature == piece.curvature &&
                           last->slope_at(piece.start) == piece.slope;
      if (goes_on) continue;
      last = &piece;
      all += (all.empty() ? "" : "; ") + ("from " + text(Number<T>::of(piece.start))) + ", slope " +
             text(Number<T>::of(piece.slope)) + " and curvature " +
             text(Number<T>::of(piece.curvature));
    }
    return all;
  }

 private:
  struct Piece {
    T start;
    T value;
    T slope;
    T curvature;

    T value_at(const T& u) const {
      return value + (u - start) * (slope + curvature * (u - start) / 2);
    }
    T slope_at(const T& u) const { return slope + curvature * (u - start); }
  };

  std::size_t piece_at(const T& u) const {
    std::size_t i = 0;
    while (i + 1 < pieces_.size() && pieces_[i + 1].start <= u) ++i;
    return i;
  }

  std::vector<Piece> pieces_;
};

template <class T>
HalfProfile<T> any_half_profile(Given<T>& given, const Space<T>& space, const Bends<T>& bends,
                                const T& steepest, const std::string& side) {
  const bool is_convex = bends.least_curvature == 0;
  std::vector<Stretch<T>> stretches;
  for (const std::string number : {"1", "2", "3"}) {
    const std::string name = side + number;
    Number<T> jump = 0;
    if (bends.has_kinks) {
      jump = number == "1" ? given.usually_one(name + ".jump") : given.fraction(name + ".jump");
      jump = (is_convex ? jump : 2 * jump - 1) * bends.steepest.value_or(space.slope);
    }
    const Number<T> share = number == "1" && !bends.has_kinks
                                ? given.usually_one(name + ".curvature")
                                : given.fraction(name + ".curvature");
    const Number<T> curvature =
        (1 - share) * bends.least_curvature + share * bends.greatest_curvature;
    const Number<T> width =
        number == "3" ? 0 : space.length * given.open_scale(name + ".width", -8, 4);
    stretches.push_back({jump.value(), curvature.value(), width.value()});
  }
  HalfProfile<T> profile(stretches, -steepest, steepest);
  if (!bends.is_least_at_zero || profile.is_never_negative()) return profile;
  return {stretches, 0, steepest};
}

/// Σ wᵢ·φ((Hd)ᵢ) for a reflection H, or else φ(‖d‖).
template <class T>
class PiecewiseQuadratic {
 public:
  PiecewiseQuadratic(Given<T>& given, const Space<T>& space, const Bends<T>& bends)
      : is_radial_(given.choice("q.form", {"along axes", "radial"}) == "radial"),
        steepest_(bends.steepest
                      ? (*bends.steepest / sqrt(Number<T>(is_radial_ ? 1 : space.n))).value()
                      : infinity<T>()),
        right_(any_half_profile(given, space, bends, steepest_, "q.right")),
        left_(is_radial_ || given.choice("q.sides", {"alike", "unlike"}) == "alike"
                  ? right_
                  : any_half_profile(given, space, bends, steepest_, "q.left")),
        takes_outer_slope_(bends.has_kinks &&
                           given.choice("q.kinks", {"inner slope", "outer slope"}) ==
                               "outer slope") {
    if (is_radial_) return;
    weights_ = given.usually_ones("q.weights", space.n).value();
    axis_ = given.vector("q.axis", space.n).value();
  }

  PiecewiseQuadratic(const Profile<T>& profile, bool takes_outer_slope)
      : is_radial_(false),
        steepest_(infinity<T>()),
        right_(profile.right, -steepest_, steepest_),
        left_(profile.left, -steepest_, steepest_),
        takes_outer_slope_(takes_outer_slope),
        weights_(profile.weights),
        axis_(Vector<T>::Zero(weights_.size())) {}

  T value(const Vector<T>& d) const {
    using std::abs;
    if (is_radial_) return right_.value(optcheck::detail::euclidean_norm(d));
    const Vector<T> u = reflected(d);
    T sum = 0;
    for (Index i = 0; i < u.size(); ++i) sum += weights_[i] * side(u[i]).value(abs(u[i]));
    return sum;
  }

  /// Without a direction, by its own rule at the kinks.
  Vector<T> slope(const Vector<T>& d, const Vector<T>* direction) const {
    using optcheck::detail::dot, optcheck::detail::euclidean_norm;
    using std::abs;
    const Vector<T> lean =
        direction != nullptr ? *direction : Vector<T>(Vector<T>::Unit(d.size(), 0));
    if (is_radial_) {
      const T radius = euclidean_norm(d);
      const Vector<T>& outward = radius == 0 ? lean : d;
      const T rate =
          right_.slope(radius, direction == nullptr ? takes_outer_slope_ : dot(lean, outward) > 0);
      return rate == 0 ? Vector<T>(Vector<T>::Zero(d.size()))
                       : Vector<T>(T(rate / euclidean_norm(outward)) * outward);
    }
    Vector<T> u = reflected(d);
    const Vector<T> along = reflected(lean);
    for (Index i = 0; i < u.size(); ++i) {
      const T sign = (u[i] == 0 ? along[i] : u[i]) < 0 ? -1 : 1;
      const bool is_after = direction == nullptr ? takes_outer_slope_ : sign * along[i] > 0;
      u[i] = sign * weights_[i] * side(sign).slope(abs(u[i]), is_after);
    }
    return reflected(u);
  }

  Vector<T> prox(const Vector<T>& v, const T& alpha) const {
    using std::abs;
    if (is_radial_) {
      const T radius = optcheck::detail::euclidean_norm(v);
      return radius == 0 ? v : Vector<T>(T(right_.prox(radius, alpha) / radius) * v);
    }
    Vector<T> u = reflected(v);
    for (Index i = 0; i < u.size(); ++i)
      u[i] = (u[i] < 0 ? -1 : 1) * side(u[i]).prox(abs(u[i]), alpha * weights_[i]);
    return reflected(u);
  }

  std::vector<std::string> description(const std::string& name) const {
    const std::string rise = "ρ(0) = 0, and to the right ρ(u) has, " + right_.as_text();
    if (is_radial_) return {name + "(d) = ρ(‖d‖)", rise};
    const std::string left = left_.as_text();
    return {name + "(d) = Σwᵢρ(uᵢ), with w = " + text(weights_) + " and u = d" +
                (axis_.isZero(0) ? "" : " reflected along " + text(axis_)),
            rise, left == right_.as_text() ? "ρ(−u) = ρ(u)" : "ρ(−u) has, " + left};
  }

 private:
  const HalfProfile<T>& side(const T& u) const { return u < 0 ? left_ : right_; }

  Vector<T> reflected(Vector<T> d) const { return reflected_along(axis_, std::move(d)); }

  bool is_radial_;
  T steepest_;
  HalfProfile<T> right_;
  HalfProfile<T> left_;
  bool takes_outer_slope_;
  Vector<T> weights_;
  Vector<T> axis_;
};

template <class T>
Function<T> described(Given<T>& given, const std::shared_ptr<const PiecewiseQuadratic<T>>& h,
                      const std::string& name, const TermSizes<T>& sizes) {
  for (std::size_t line = 0; line < 3; ++line) {
    given.describe([&] {
      const std::vector<std::string> lines = h->description(name);
      return lines[std::min(line, lines.size() - 1)];
    });
  }
  return {.value = [h](const Vector<T>& d) { return h->value(d); },
          .slope = [h](const Vector<T>& d) { return h->slope(d, nullptr); },
          .extreme = [h](const Vector<T>& d,
                         const Vector<T>& direction) { return h->slope(d, &direction); },
          .prox = [h](const Vector<T>& v, const T& alpha) { return h->prox(v, alpha); },
          .sizes = sizes};
}

std::vector<Family> bent_lines() {
  const auto family = [](std::vector<Field> fixed, std::vector<Field> start) {
    fixed.insert(fixed.end(), {{"f.family", {3}},
                               {"x0", {1}},
                               {"x0.reach", {1}},
                               {"x*", {0}},
                               {"f.value", {0}},
                               {"q.weights", {1}},
                               {"q.axis", {0}}});
    return Family{{std::move(fixed)}, {std::move(start)}};
  };
  const auto bent = [](double first, double second, double third) {
    return std::vector<Field>{{"q.right1.curvature", {first}},
                              {"q.right2.curvature", {second}},
                              {"q.right3.curvature", {third}}};
  };
  const std::vector<Field> widths{{"q.right1.width", {0.125}}, {"q.right2.width", {0.25}}};
  // Steep, then flat, then steep again, on one side only, is where momentum falls into a cycle.
  std::vector<Field> lopsided = bent(1, 0, 1);
  lopsided.insert(lopsided.end(), {{.name = "q.sides", .option = "unlike"},
                                   {"q.left1.curvature", {1}},
                                   {"q.left2.curvature", {1}},
                                   {"q.left3.curvature", {1}},
                                   {"q.left1.width", {1}},
                                   {"q.left2.width", {1}}});
  // The widths of Lessard, Recht and Packard, for a start with no momentum.
  const std::vector<Field> equal_widths{{"q.right1.width", {0.3046875}},
                                        {"q.right2.width", {0.3046875}}};
  return {family(lopsided, widths),  family(lopsided, equal_widths), family(bent(1, 0, 0), widths),
          family(bent(1, 1, 1), {}), family(bent(0, 0, 0), {}),      family(bent(0, 1, 1), widths)};
}

}  // namespace

template <class T>
Function<T> piecewise_quadratic(Given<T>& given, const Space<T>& space, const Bends<T>& bends,
                                const std::string& name) {
  const auto h = std::make_shared<const PiecewiseQuadratic<T>>(given, space, bends);
  const Size<T> slope = bends.has_kinks ? 3 * bends.steepest.value_or(space.slope).magnitude() : 0;
  const Size<T> curvature =
      std::max(bends.greatest_curvature.magnitude(), bends.least_curvature.magnitude());
  return described(given, h, name,
                   {0, slope * space.n, curvature * space.n, space.length.magnitude()});
}

template <class T>
Function<T> piecewise_quadratic(Given<T>& given, const Profile<T>& profile,
                                const std::string& name) {
  TermSizes<T> sizes;
  for (const auto* const side : {&profile.right, &profile.left}) {
    for (const auto& [jump, curvature, width] : *side)
      sizes = sizes + TermSizes<T>{0, magnitude(jump), magnitude(curvature), magnitude(width)};
  }
  const bool takes_outer_slope =
      sizes.slope > 0 && given.choice("q.kinks", {"inner slope", "outer slope"}) == "outer slope";
  return described(given, std::make_shared<const PiecewiseQuadratic<T>>(profile, takes_outer_slope),
                   name, sizes * magnitude(T(profile.weights.sum())));
}

std::span<const Family> hard_piecewise_quadratics(bool beside_the_library) {
  static const std::vector<Family> families = bent_lines();
  return std::span(families).first(beside_the_library ? 2 : families.size());
}

template Function<double> piecewise_quadratic(Given<double>&, const Space<double>&,
                                              const Bends<double>&, const std::string&);
template Function<double> piecewise_quadratic(Given<double>&, const Profile<double>&,
                                              const std::string&);
template Function<Real> piecewise_quadratic(Given<Real>&, const Profile<Real>&, const std::string&);
template Function<Real> piecewise_quadratic(Given<Real>&, const Space<Real>&, const Bends<Real>&,
                                            const std::string&);

}  // namespace optcheck::properties::detail::thm
