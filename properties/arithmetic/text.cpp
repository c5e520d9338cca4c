#include "properties/arithmetic/text.hpp"

#include <optional>

namespace optcheck::properties {

namespace {

/// p/q with a small q, if `value` is that to within `noise`: the convergents of its continued
/// fraction are the only candidates.
std::optional<std::string> as_fraction(const Real& value, long double noise) {
  constexpr long largest_denominator = 4096;
  long double rest = std::abs(detail::approximate(value));
  if (!(rest < 1e9L)) return std::nullopt;
  std::pair<long, long> previous{0, 1};
  std::pair<long, long> current{1, 0};
  while (rest < 1e9L) {
    const auto whole = static_cast<long>(rest + 1e-9L);
    previous = std::exchange(current, {whole * current.first + previous.first,
                                       whole * current.second + previous.second});
    const auto [p, q] = current;
    if (q > largest_denominator) break;
    if (std::abs(detail::approximate(abs(value) - Real(p) / q)) <= noise) {
      return (value < 0 && p != 0 ? "-" : "") + std::to_string(p) +
             (q == 1 ? "" : '/' + std::to_string(q));
    }
    if (rest <= whole) break;
    rest = 1 / (rest - whole);
  }
  return std::nullopt;
}

template <class Item>
std::string bracketed(Index count, const Item& item) {
  std::string list = "[";
  for (Index i = 0; i < count; ++i) list += (i == 0 ? "" : ", ") + item(i);
  return list + ']';
}

}  // namespace

std::string sum_text(std::initializer_list<std::string> terms) {
  std::string sum;
  for (const std::string& term : terms) {
    if (!term.empty()) sum += (sum.empty() ? "" : " + ") + term;
  }
  return sum.empty() ? "0" : sum;
}

template <class T>
std::string text(const Number<T>& number, int digits) {
  if (!number.is_finite()) return number > 0 ? "∞" : number < 0 ? "-∞" : "NaN";
  const Real& value = number.value();
  return as_fraction(value, number.allowance()).value_or(value.str(digits));
}

template <class T>
std::string text(const Point<T>& point, int digits) {
  return bracketed(point.dimension(),
                   [&](Index i) { return text(point[static_cast<int>(i)], digits); });
}

template <class T>
std::string text(const Matrix<T>& matrix) {
  const Size<T> size = detail::largest_magnitude(matrix);
  return bracketed(matrix.rows(),
                   [&](Index i) { return text(Point<T>(matrix.row(i).transpose(), size)); });
}

template std::string text(const Number<double>&, int);
template std::string text(const Number<Real>&, int);
template std::string text(const Point<double>&, int);
template std::string text(const Point<Real>&, int);
template std::string text(const Matrix<double>&);
template std::string text(const Matrix<Real>&);

}  // namespace optcheck::properties
