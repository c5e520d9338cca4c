#include "properties/drawing/membership.hpp"

#include <cmath>
#include <span>

#include "properties/language/axioms.hpp"

namespace optcheck::properties::detail::thm {

namespace {

/// A point of a cone has the coordinates (h, t₁, t₂, t₃), and stands for the parameters tᵢ/h.
constexpr int coordinates = 1 + most_points_in_an_axiom;
constexpr std::size_t most_rays = 24;
/// In double, as a share of the terms that an entry was computed from.
constexpr double forgiven = 1e-13;

template <class Q>
using Ray = std::array<Q, coordinates>;

/// A polynomial in the parameters, of degree at most 2: Σ c(i, j)·zᵢzⱼ over i ≤ j, at z₀ = 1.
template <class Q>
struct Quadratic {
  static constexpr int count = coordinates * (coordinates + 1) / 2;
  static constexpr bool is_rounded = std::is_same_v<Q, double>;

  std::array<Q, count> c{};
  std::array<double, count> sizes{};  ///< Of the terms of each coefficient, in double.
  int degree = 0;                     ///< It is 3 for whatever is beyond this type.

  /// The constant and the linear terms come first.
  static constexpr int place(int i, int j) {
    return i > j ? place(j, i) : i * coordinates - i * (i - 1) / 2 + j - i;
  }
  Quadratic& add(int i, int j, const Q& term) {
    c[place(i, j)] += term;
    if constexpr (is_rounded) sizes[place(i, j)] += std::abs(term);
    if (term != 0) degree = std::max(degree, (i > 0 ? 1 : 0) + (j > 0 ? 1 : 0));
    return *this;
  }

  friend Quadratic operator*(const Quadratic& a, const Quadratic& b) {
    if (b.degree == 0 && a.degree > 0) return b * a;
    Quadratic product{.degree = std::min(a.degree + b.degree, 3)};
    const auto add_term = [&](int to, int i, int j) {
      product.c[to] += a.c[i] * b.c[j];
      if constexpr (is_rounded) product.sizes[to] += a.sizes[i] * b.sizes[j];
    };
    for (int j = 0; a.degree == 0 && j < count; ++j) add_term(j, 0, j);
    for (int i = 0; a.degree > 0 && i < coordinates; ++i) {
      for (int j = 0; j < coordinates; ++j) add_term(place(i, j), i, j);
    }
    return product;
  }

  /// The matrix of twice the form, with the benefit of any doubt from rounding.
  std::array<Ray<Q>, coordinates> matrix() const {
    std::array<Ray<Q>, coordinates> entries;
    for (int i = 0; i < coordinates; ++i) {
      for (int j = 0; j < coordinates; ++j) {
        entries[i][j] = c[place(i, j)];
        if constexpr (is_rounded) entries[i][j] += forgiven * sizes[place(i, j)];
        if (i == j) entries[i][j] *= 2;
      }
    }
    return entries;
  }
};

template <class Q>
Q inner(const Q* u, const Ray<Q>& v) {
  Q sum = 0;
  for (int i = 0; i < coordinates; ++i) sum += u[i] * v[i];
  return sum;
}

/// Tests the principal submatrices B of the form's matrix in the rays. If Bz = −1 has a solution
/// z ≥ 0, the form is −Σzᵢ < 0 there. Conversely, a least set of rays on whose cone it is somewhere
/// negative has such a z (Cottle, Habetler and Lemke), and so has no more rays than its rank.
template <class Q>
class Copositivity {
 public:
  Copositivity(const Quadratic<Q>& form, const std::vector<Ray<Q>>& rays, int rank)
      : count_(static_cast<int>(rays.size())), rank_(rank), entries_(count_ * count_) {
    const auto matrix = form.matrix();
    for (int a = 0; a < count_; ++a) {
      Ray<Q> image;
      for (int i = 0; i < coordinates; ++i) image[i] = inner(matrix[i].data(), rays[a]);
      for (int b = 0; b <= a; ++b)
        entries_[a * count_ + b] = entries_[b * count_ + a] = inner(image.data(), rays[b]);
    }
  }

  bool holds() {
    return std::ranges::all_of(entries_, [](const Q& entry) { return entry >= 0; }) ||
           holds_with_more(0, 0);
  }

 private:
  bool holds_with_more(int size, int from) {
    for (chosen_[size] = from; chosen_[size] < count_; ++chosen_[size]) {
      if (has_negative_point(size + 1)) return false;
      if (size + 1 < rank_ && !holds_with_more(size + 1, chosen_[size] + 1)) return false;
    }
    return true;
  }

  bool has_negative_point(int n) const {
    using std::abs;
    std::array<std::array<Q, coordinates + 1>, coordinates> rows;
    for (int i = 0; i < n; ++i) {
      for (int j = 0; j < n; ++j) rows[i][j] = entries_[chosen_[i] * count_ + chosen_[j]];
      rows[i][n] = -1;
      const auto is_negative = [](const Q& entry) { return !(entry >= 0); };
      if (std::none_of(rows[i].begin(), rows[i].begin() + n, is_negative)) return false;
    }
    for (int j = 0; j < n; ++j) {
      for (int i = j + 1; i < n; ++i) {
        if (abs(rows[i][j]) > abs(rows[j][j])) std::swap(rows[i], rows[j]);
      }
      if (rows[j][j] == 0) return false;
      for (int i = 0; i < n; ++i) {
        if (i == j) continue;
        const Q factor = rows[i][j] / rows[j][j];
        for (int column = j; column <= n; ++column) rows[i][column] -= factor * rows[j][column];
      }
    }
    for (int i = 0; i < n; ++i) {
      if (rows[i][n] / rows[i][i] < 0) return false;
    }
    return true;
  }

  int count_;
  int rank_;
  std::vector<Q> entries_;
  std::array<int, coordinates> chosen_{};
};

/// Those of the part of a cone on which sign·v is not negative.
template <class Q>
std::vector<Ray<Q>> rays_of_half(const std::vector<Ray<Q>>& rays, const Quadratic<Q>& v, int sign) {
  std::vector<Ray<Q>> half;
  for (const Ray<Q>& inside : rays) {
    const Q height = sign * inner(v.c.data(), inside);
    if (height >= 0) half.push_back(inside);
    for (const Ray<Q>& outside : rays) {
      const Q depth = -sign * inner(v.c.data(), outside);
      if (height <= 0 || depth <= 0) continue;
      Ray<Q>& crossing = half.emplace_back();
      for (int i = 0; i < coordinates; ++i)
        crossing[i] = (depth * inside[i] + height * outside[i]) / (depth + height);
    }
  }
  return half;
}

/// An axiom with each of its points on one arc. It is the world in which its formula is a
/// Quadratic. On a line a norm is ±v, so the cone is cut wherever a v changes sign.
template <class Q>
class Cell {
 public:
  using Scalar = Quadratic<Q>;
  using Vec = Quadratic<Q>;

  Cell(const Curve<Q>& curve, std::span<const Arc<Q>* const> arcs, const std::vector<Q>& numbers)
      : curve_(curve), arcs_(arcs), numbers_(numbers) {}

  bool is_never_negative(const Formula& formula) {
    std::vector<Ray<Q>> corners{{1}};
    std::vector<Ray<Q>> endless;
    for (std::size_t i = 0; i < arcs_.size(); ++i) {
      if (!arcs_[i]->length) endless.emplace_back()[i + 1] = 1;
      for (std::size_t known = arcs_[i]->length ? corners.size() : 0; known-- > 0;)
        corners.emplace_back(Ray<Q>(corners[known]))[i + 1] = *arcs_[i]->length;
    }
    corners.insert(corners.end(), endless.begin(), endless.end());
    return is_never_negative(formula, corners, {});
  }

  Scalar number(int i) const { return Scalar().add(0, 0, numbers_[i]); }
  Scalar value(int i) const {
    const Arc<Q>& arc = *arcs_[i];
    return Scalar()
        .add(0, 0, curve_.level)
        .add(0, 0, arc.value)
        .add(0, i + 1, arc.g * arc.dx)
        .add(i + 1, i + 1, arc.dg * arc.dx / 2);
  }
  Scalar least_value() const { return Scalar().add(0, 0, curve_.level); }
  static Scalar dot(const Vec& u, const Vec& v) { return u * v; }
  Scalar norm(const Vec& v, const Formula& /*formula*/) {
    if (v.degree > 1) return {.degree = 3};
    if (norms_met_ == signs_.size()) undecided_ = v;
    const int sign = norms_met_ < signs_.size() ? signs_[norms_met_] : 1;
    ++norms_met_;
    return plus({}, sign, v);
  }
  static Vec zero() { return {}; }
  Vec point(int i) const { return minimiser().add(0, 0, arcs_[i]->x).add(0, i + 1, arcs_[i]->dx); }
  Vec slope(int i) const { return Vec().add(0, 0, arcs_[i]->g).add(0, i + 1, arcs_[i]->dg); }
  Vec minimiser() const { return Vec().add(0, 0, curve_.centre); }
  static Scalar plus(Scalar a, int sign, const Scalar& b) {
    for (int i = 0; i < Scalar::count; ++i) {
      sign > 0 ? a.c[i] += b.c[i] : a.c[i] -= b.c[i];
      a.sizes[i] += b.sizes[i];
    }
    a.degree = std::max(a.degree, b.degree);
    return a;
  }
  static Scalar times(const Scalar& a, const Scalar& b) { return a * b; }

 private:
  /// On a cone on which its first norms have these signs.
  bool is_never_negative(const Formula& formula, const std::vector<Ray<Q>>& rays,
                         const std::vector<int>& signs) {
    signs_ = signs;
    norms_met_ = 0;
    const Scalar form = number_of(formula, *this);
    if (form.degree > 2 || rays.size() > most_rays) return false;
    if (norms_met_ <= signs.size())
      return Copositivity<Q>(form, rays, static_cast<int>(arcs_.size()) + 1).holds();

    const Vec v = undecided_;
    const auto takes = [&](int sign) {
      return std::ranges::any_of(
          rays, [&](const Ray<Q>& ray) { return sign * inner(v.c.data(), ray) > 0; });
    };
    const auto holds_with = [&](int sign) {
      std::vector<int> more = signs;
      more.push_back(sign);
      return is_never_negative(formula, rays_of_half(rays, v, sign), more);
    };
    return takes(-1) ? holds_with(-1) && (!takes(1) || holds_with(1)) : holds_with(1);
  }

  const Curve<Q>& curve_;
  std::span<const Arc<Q>* const> arcs_;
  const std::vector<Q>& numbers_;
  std::vector<int> signs_;
  std::size_t norms_met_ = 0;
  Vec undecided_;
};

}  // namespace

template <class Q>
Curve<Q> Curve<Q>::of_function(const std::vector<Stretch<Q>>& right,
                               const std::vector<Stretch<Q>>& left, const Q& centre, const Q& tilt,
                               const Q& level) {
  Curve curve{{}, centre, level};
  for (const int side : {1, -1}) {
    const std::vector<Stretch<Q>>& stretches = side > 0 ? right : left;
    Arc<Q> next{0, Q(side), tilt};
    for (const auto& [jump, curvature, width] : stretches) {
      if (jump != 0) curve.arcs.push_back({next.x, 0, next.g, side * jump, next.value, 1});
      next.g += side * jump;
      const bool goes_on = jump == 0 && next.x != 0 && next.dg == side * curvature;
      next.dg = side * curvature;
      if (!goes_on) curve.arcs.emplace_back(next).length = 0;
      *curve.arcs.back().length += width;
      next.value += side * width * (next.g + next.dg * width / 2);
      next.g += next.dg * width;
      next.x += side * width;
    }
    curve.arcs.back().length.reset();
  }
  return curve;
}

template <class Q>
Curve<Q> Curve<Q>::of_interval(const Q& from, const Q& to) {
  return {{{.x = from, .dx = 1, .length = to - from}}};
}

template <class Q>
bool Curve<Q>::keeps(const Inequality& axiom, const std::vector<Q>& numbers) const {
  const std::vector<Arc<Q>> line{{0, 1}, {0, -1}};
  const auto size = static_cast<int>(axiom.points.size());
  const bool is_as_written =
      axiom.unsquared && std::ranges::any_of(axiom.signs, [&](const Formula& sign) {
        return sign.op == Formula::Op::number && numbers[sign.position] < 0;
      });
  for (const Tuple& at : tuples_of(size, static_cast<int>(std::max(arcs.size(), line.size())))) {
    std::array<const Arc<Q>*, most_points_in_an_axiom> chosen{};
    bool is_new = !axiom.is_symmetric || at[0] >= at[1];
    for (int i = 0; i < size && is_new; ++i) {
      const std::vector<Arc<Q>>& range =
          axiom.points[i] == Inequality::Range::subject ? arcs : line;
      is_new = at[i] < std::ssize(range);
      if (is_new) chosen[i] = &range[at[i]];
    }
    if (!is_new) continue;
    Cell<Q> cell(*this, std::span(chosen).first(size), numbers);
    const auto holds = [&](const Formula& formula) { return cell.is_never_negative(formula); };
    if (is_as_written ? !holds(*axiom.unsquared)
                      : !holds(axiom.room) || !std::ranges::all_of(axiom.signs, holds))
      return false;
  }
  return true;
}

template <class Q>
bool Curve<Q>::is_least_at_centre() const {
  using enum Formula::Op;
  static const Inequality least{.name = "",
                                .room = {subtract, 0, {{value}, {least_value}}},
                                .points = {Inequality::Range::subject}};
  return keeps(least, {});
}

template struct Curve<double>;
template struct Curve<mpq_class>;

}  // namespace optcheck::properties::detail::thm
