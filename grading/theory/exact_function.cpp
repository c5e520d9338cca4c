#include "grading/theory/exact_function.hpp"

#include <fmt/format.h>

namespace optcheck::grading::detail {

namespace {

using RationalRows = std::vector<std::vector<mpq_class>>;

/// By symmetric elimination. A pivot of 0 must have a row of zeros.
bool is_semidefinite(RationalRows H) {
  for (std::size_t p = 0; p < H.size(); ++p) {
    if (H[p][p] < 0) return false;
    for (std::size_t i = p + 1; i < H.size(); ++i) {
      if (H[i][p] == 0) continue;
      if (H[p][p] == 0) return false;
      const mpq_class factor = H[i][p] / H[p][p];
      for (std::size_t j = p; j < H.size(); ++j) H[i][j] -= factor * H[p][j];
    }
  }
  return true;
}

/// Whether shift·I + sign·∇²f is positive semidefinite wherever f has a second derivative.
bool keeps_sign(const ExactFunction& f, const mpq_class& shift, int sign) {
  RationalRows H(f.axes.size(), std::vector<mpq_class>(f.axes.size()));
  for (const auto& [pair, c] : f.products)
    H[pair.first][pair.second] = H[pair.second][pair.first] = sign * c;
  for (std::size_t i = 0; i < H.size(); ++i) {
    const Parabolas::Bends bends = f.axes[i].bends();
    H[i][i] = shift + sign * (sign > 0 ? bends.least_curvature : bends.greatest_curvature);
  }
  return is_semidefinite(std::move(H));
}

}  // namespace

ExactPoint ExactPoint::operator-() const {
  ExactPoint opposite;
  for (const Interval& entry : *this) opposite.push_back(-entry);
  return opposite;
}

ExactPoint& ExactPoint::operator+=(const ExactPoint& other) {
  for (std::size_t i = 0; i < size(); ++i) (*this)[i] += other[i];
  return *this;
}

std::string ExactPoint::text() const {
  std::vector<std::string> entries;
  for (const Interval& entry : *this) entries.push_back(entry.text());
  return size() == 1 ? entries[0] : fmt::format("[{}]", fmt::join(entries, ", "));
}

Interval ExactFunction::at(const ExactPoint& x) const {
  Interval sum;
  for (std::size_t i = 0; i < axes.size(); ++i) sum += axes[i].at(x[i]);
  for (const auto& [pair, c] : products) sum += c * x[pair.first] * x[pair.second];
  return sum;
}

ExactPoint ExactFunction::coupling(const ExactPoint& x) const {
  ExactPoint g(x.size());
  for (const auto& [pair, c] : products) {
    g[pair.first] += c * x[pair.second];
    g[pair.second] += c * x[pair.first];
  }
  return g;
}

ExactPoint ExactFunction::slope(const ExactPoint& x) const {
  ExactPoint g = coupling(x);
  for (std::size_t i = 0; i < axes.size(); ++i) g[i] += axes[i].least_slope(x[i]);
  return g;
}

bool ExactFunction::has_subgradient(const ExactPoint& x, const ExactPoint& g) const {
  if (!at(x).is_finite()) return false;
  const ExactPoint coupled = coupling(x);
  for (std::size_t i = 0; i < axes.size(); ++i) {
    const auto [left, right] = axes[i].slopes(x[i].exactly("a point with a chosen subgradient"));
    const Interval own = g[i] - coupled[i];
    if ((own - left).sure_sign() < 0 || (right - own).sure_sign() < 0) return false;
  }
  return true;
}

/// In one variable it is monotone in v and in α, so the corners of their intervals bound it.
ExactPoint ExactFunction::prox(const ExactPoint& v, const Interval& alpha) const {
  if (!products.empty())
    throw Unsettled("a function whose prox is asked for must not multiply two variables");
  ExactPoint p;
  for (std::size_t i = 0; i < axes.size(); ++i) {
    std::optional<Interval> all;
    for (const mpq_class& from : {v[i].low(), v[i].high()}) {
      for (const mpq_class& step : {alpha.low(), alpha.high()}) {
        const Parabolas pull{{}, {{1 / (2 * step), -from / step}}};
        const std::optional<mpq_class> nearest = (axes[i] + pull).minimiser();
        if (!nearest) throw Unsettled("a prox does not exist");
        all = hull(all.value_or(*nearest), *nearest);
      }
    }
    p.push_back(*all);
  }
  return p;
}

bool ExactFunction::is_proper() const {
  return std::none_of(axes.begin(), axes.end(), [](const Parabolas& f) { return f.is_empty(); });
}

bool ExactFunction::is_differentiable() const {
  return std::all_of(axes.begin(), axes.end(), [](const Parabolas& f) {
    return !f.has_domain() && f.bends().least_jump == 0 && f.bends().greatest_jump == 0;
  });
}

bool ExactFunction::is_convex_with(const mpq_class& mu) const {
  return keeps_sign(*this, -mu, 1) && std::all_of(axes.begin(), axes.end(), [](const Parabolas& f) {
           return f.bends().least_jump == 0;
         });
}

bool ExactFunction::is_smooth_with(const mpq_class& L) const {
  return is_differentiable() && keeps_sign(*this, L, 1) && keeps_sign(*this, L, -1);
}

bool ExactFunction::is_lipschitz_with(const Interval& G) const {
  Interval squares;
  for (const Parabolas& f : axes) {
    if (!f.steepest()) return false;
    squares += squared(*f.steepest());
  }
  return products.empty() && (squared(G) - squares).sure_sign() >= 0;
}

ExactFunction operator+(ExactFunction f, const ExactFunction& g) {
  for (std::size_t i = 0; i < f.axes.size(); ++i) f.axes[i] = f.axes[i] + g.axes[i];
  for (const auto& [pair, c] : g.products) f.products[pair] += c;
  std::erase_if(f.products, [](const auto& product) { return product.second == 0; });
  return f;
}

}  // namespace optcheck::grading::detail
