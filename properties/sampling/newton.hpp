#pragma once

#include <optcheck/detail/products.hpp>

#include "properties/arithmetic/simplex_qp.hpp"
#include "properties/sampling/case.hpp"

namespace optcheck::properties::detail::thm {

/// The shortest Gauss–Newton step from x, where the rows have these values. Nothing if no part of
/// the step helps much.
template <class T>
std::optional<Vector<T>> newton_step(const Vector<T>& x, const Vector<T>& units,
                                     const Vector<T>& values, const auto& rows_at) {
  using optcheck::detail::dot, optcheck::detail::euclidean_norm, optcheck::detail::times;
  const T nudge(std::sqrt(roundoff<T>()));
  Matrix<T> slopes = Matrix<T>::Zero(x.size(), values.size());  // A column for each row.
  for (Index j = 0; j < x.size(); ++j) {
    for (const T& move : {nudge, T(-nudge)}) {
      Vector<T> y = x;
      y[j] += move * units[j];
      const std::optional<Vector<T>> moved = rows_at(y);
      for (Index i = 0; moved && i < values.size(); ++i)
        slopes(j, i) = ((*moved)[i] - values[i]) / move;
      if (moved && *moved != values) break;
    }
  }
  Vector<T> weights(values.size());
  for (Index i = 0; i < values.size(); ++i) {
    const T length = euclidean_norm<T>(slopes.col(i));
    weights[i] = length > 0 ? T(1 / length) : T(0);
    slopes.col(i) *= weights[i];
  }
  Matrix<T> gram(values.size(), values.size());
  for (Index i = 0; i < values.size(); ++i) {
    gram.col(i) = optcheck::detail::transpose_times<T>(slopes, slopes.col(i));
    gram(i, i) += nudge;
  }
  const Vector<T> wanted = values.cwiseProduct(weights);
  Vector<T> step = times<T>(slopes, solve_definite<T>(gram, wanted)).cwiseProduct(units);
  for (T share = 1; share > 0.1 && optcheck::detail::all_finite(step); share /= 2) {
    const Vector<T> y = x - share * step;
    const std::optional<Vector<T>> moved = rows_at(y);
    if (moved &&
        euclidean_norm<T>(moved->cwiseProduct(weights)) < (1 - share / 4) * euclidean_norm(wanted))
      return y;
  }
  return std::nullopt;
}

}  // namespace optcheck::properties::detail::thm
