// How a case answers for matrices, Hessians and line searches.

#include "properties/arithmetic/text.hpp"
#include "properties/sampling/case.hpp"

namespace optcheck::properties::detail::thm {

/// By elimination with partial pivoting. The run ends at a pivot that rounding may have made.
template <class T>
Point<T> Case<T>::solve(const std::vector<Vec>& columns, const Vec& b) const {
  using std::abs;
  const int n = dimension();
  Matrix<T> rows(n, n + 1);
  Size<T> entries = 0;
  for (int j = 0; j <= n; ++j) {
    rows.col(j) = (j < n ? columns[j] : b).value();
    if (j < n) entries = std::max(entries, columns[j].rounding_scale());
  }
  Size<T> least_pivot = entries;
  for (int j = 0; j < n; ++j) {
    for (int i = j + 1; i < n; ++i) {
      if (abs(rows(i, j)) > abs(rows(j, j))) rows.row(i).swap(rows.row(j));
    }
    if (!clearly_less(0, Scalar(abs(rows(j, j)), n * entries))) throw RunEnded();
    least_pivot = std::min(least_pivot, magnitude(rows(j, j)));
    for (int i = 0; i < n; ++i) {
      const T factor = rows(i, j) / rows(j, j);
      for (int column = j; column <= n && i != j; ++column)
        rows(i, column) -= factor * rows(j, column);
    }
  }
  Vector<T> x(n);
  for (int i = 0; i < n; ++i) x[i] = rows(i, n) / rows(i, i);
  const Size<T> size = n * (b.rounding_scale() + entries * largest_magnitude(x)) / least_pivot;
  return {std::move(x), size};
}

/// Of n blocks, the j-th has every n-th coordinate from j on.
template <class T>
Point<T> Case<T>::image(const Node& node, const Vec& x) {
  const Symbol& matrix = symbol(node.target);
  if (matrix.origin != Symbol::Origin::block)
    return problem_.matrices.at(node.target).times(x, node.op == Node::Op::adjoint);
  const int block = node.target - symbol(matrix.sequence).terms[0];
  Vector<T> kept = x.value();
  for (int i = 0; i < x.dimension(); ++i) {
    if (i % count_of(matrix.count) != block) kept[i] = 0;
  }
  return {std::move(kept), x.rounding_scale()};
}

template <class T>
Point<T> Case<T>::ask(const Node& node, const Vec& x, const Vec& v) {
  const std::string& name = symbol(node.target).name;
  if (node.op == Node::Op::line_search) {
    Vec p = lowest_on_line(node.target, x, v);
    given_.note(
        [&] { return "line_search(" + name + ", " + text(x) + ", " + text(v) + ") = " + text(p); });
    return p;
  }
  if (node.op != Node::Op::hessian) no_case_for(node.op);
  const Function<T>& f = *problem_.functions[node.target];
  const Size<T> curvature =
      f.sizes.curvature + f.change_of_hessian * (f.sizes.length + x.rounding_scale());
  Vec product(f.hessian(x.value(), v.value()), curvature * v.rounding_scale());
  given_.note([&] { return "∇²" + name + '(' + text(x) + ")·" + text(v) + " = " + text(product); });
  return product;
}

/// The function is convex, so its slope along the line rises. That is bracketed, and then its root
/// is found by regula falsi with the Illinois rule, and by halving wherever that is slow.
template <class T>
Point<T> Case<T>::lowest_on_line(int id, const Vec& x, const Vec& d) {
  using std::abs;
  constexpr int most_strides = 40;
  const Function<T>& f = *problem_.functions[id];
  if (is_zero(max_norm(d))) return x;
  // Worst cases are stored of functions that need not be convex.
  if (is_stored_ && !symbol(id).traits.is_convex) throw RunEnded();
  Vector<T> along = d.value() / max_norm(d).value();
  const auto slope_at = [&](const T& t) -> T {
    return optcheck::detail::dot(f.slope(Vector<T>(x.value() + t * along)), along);
  };
  std::pair<T, T> low{0, slope_at(0)};
  if (low.second == 0) return x;
  if (low.second > 0) along = -along;
  low.second = -abs(low.second);
  std::pair<T, T> high{-low.second / problem_.space->curvature().value(), 0};
  for (int stride = 0; (high.second = slope_at(high.first)) < 0; ++stride) {
    if (stride == most_strides) throw RunEnded();
    low = high;
    high.first *= 4;
  }
  const Size<T> reach = x.rounding_scale() + f.sizes.length + magnitude(high.first);
  const Size<T> noise = roundoff<T>() * f.sizes.of_gradient(x) / 64;
  T t = high.first;
  T width = high.first - low.first;
  for (int step = 1, side = 0; magnitude(T(high.first - low.first)) > roundoff<T>() * reach;
       ++step) {
    const bool is_slow = step % 3 == 0 && 4 * (high.first - low.first) >
                                              std::exchange(width, high.first - low.first);
    t = is_slow
            ? T((low.first + high.first) / 2)
            : T((low.first * high.second - high.first * low.second) / (high.second - low.second));
    const T slope = slope_at(t);
    if (!(magnitude(slope) > noise)) break;
    (slope < 0 ? low : high) = {t, slope};
    if (std::exchange(side, slope < 0 ? -1 : 1) == (slope < 0 ? -1 : 1))
      (slope < 0 ? high : low).second /= 2;
  }
  return {x.value() + t * along, reach + magnitude(t) * d.rounding_scale() / d.magnitude()};
}

#define OPTCHECK_INSTANTIATE(T)                                                          \
  template Point<T> Case<T>::solve(const std::vector<Point<T>>&, const Point<T>&) const; \
  template Point<T> Case<T>::image(const Node&, const Point<T>&);                        \
  template Point<T> Case<T>::ask(const Node&, const Point<T>&, const Point<T>&);
OPTCHECK_INSTANTIATE(double)
OPTCHECK_INSTANTIATE(Real)
#undef OPTCHECK_INSTANTIATE

}  // namespace optcheck::properties::detail::thm
