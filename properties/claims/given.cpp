#include "properties/claims/given.hpp"

#include "properties/claims/scenery.hpp"

namespace optcheck::properties {

namespace {

constexpr double least_positive = 0x1p-27;
constexpr Range reals{Range::Kind::real, -4, 4, 0};
constexpr Range unit_interval{Range::Kind::fraction, 0, 1, 0};
constexpr Range mostly_one{Range::Kind::usual, 0, 1, 1};

Range whole(Range::Kind kind, double lowest, double highest) {
  return {kind, lowest, highest, lowest};
}

Range open_ended(Range::Kind kind, double lowest, double usually, double limit) {
  return {kind, lowest, std::max(usually, limit), lowest, lowest, std::max(lowest, usually)};
}

}  // namespace

template <class T>
Given<T>::Given(detail::Source& source, const Implementation<T>& code,
                detail::Transcript* transcript)
    : source_(source), code_(code), transcript_(transcript) {}

template <class T>
Number<T> Given<T>::number(std::string_view name, const Range& range) {
  return Number<T>::exactly(source_.numbers(name, 1, 1, range)[0]);
}

template <class T>
Point<T> Given<T>::numbers(std::string_view name, int n, const Range& range) {
  const std::span<const double> values = source_.numbers(name, n, 1, range);
  return Point<T>::of(Eigen::Map<const Vector<double>>(values.data(), n).cast<T>());
}

template <class T>
int Given<T>::dimension(std::string_view name, int lowest, int highest) {
  return static_cast<int>(
      source_.numbers(name, 1, 1, whole(Range::Kind::dimension, lowest, highest))[0]);
}

template <class T>
int Given<T>::dimension(std::string_view name, int lowest) {
  return open_dimension(name, lowest, 8);
}

template <class T>
int Given<T>::open_dimension(std::string_view name, int lowest, int usually) {
  const Range range = open_ended(Range::Kind::dimension, lowest, usually, most_dimensions);
  return static_cast<int>(source_.numbers(name, 1, 1, range)[0]);
}

template <class T>
int Given<T>::integer(std::string_view name, int lowest, int highest) {
  return static_cast<int>(integers(name, 1, lowest, highest)[0]);
}

template <class T>
std::vector<Index> Given<T>::integers(std::string_view name, int count, int lowest, int highest) {
  const auto values = source_.numbers(name, count, 1, whole(Range::Kind::integer, lowest, highest));
  return {values.begin(), values.end()};
}

template <class T>
Count<T> Given<T>::horizon(int lowest) {
  return open_horizon(lowest, 100);
}

template <class T>
Count<T> Given<T>::open_horizon(int lowest, int usually) {
  const Range range = open_ended(Range::Kind::horizon, lowest, usually, longest_run);
  return static_cast<int>(source_.numbers("K", 1, 1, range)[0]);
}

template <class T>
Count<T> Given<T>::horizon(int lowest, int highest) {
  if (source_.is_unbounded) return open_horizon(lowest, highest);
  return static_cast<int>(
      source_.numbers("K", 1, 1, whole(Range::Kind::horizon, lowest, highest))[0]);
}

template <class T>
std::string_view Given<T>::choice(std::string_view name,
                                  std::initializer_list<std::string_view> options) {
  return choice(name, std::span(options.begin(), options.end()));
}

template <class T>
std::string_view Given<T>::choice(std::string_view name,
                                  std::span<const std::string_view> options) {
  return options[source_.choice(name, options)];
}

template <class T>
Number<T> Given<T>::real(std::string_view name) {
  return number(name, reals);
}

template <class T>
Point<T> Given<T>::vector(std::string_view name, int n) {
  return numbers(name, n, reals);
}

template <class T>
Matrix<T> Given<T>::matrix(std::string_view name, int rows, int columns) {
  return table(name, rows, columns, reals);
}

template <class T>
Matrix<T> Given<T>::stored(std::string_view name, int rows, int columns) {
  return table(name, rows, columns, {Range::Kind::real, -1e100, 1e100, 0});
}

template <class T>
Matrix<T> Given<T>::table(std::string_view name, int rows, int columns, const Range& range) {
  const std::span<const double> values = source_.numbers(name, rows, columns, range);
  return Eigen::Map<const Matrix<double>>(values.data(), columns, rows).transpose().cast<T>();
}

template <class T>
Number<T> Given<T>::fraction(std::string_view name) {
  return number(name, unit_interval);
}

template <class T>
Point<T> Given<T>::fractions(std::string_view name, int n) {
  return numbers(name, n, unit_interval);
}

template <class T>
Number<T> Given<T>::positive_fraction(std::string_view name) {
  return number(name, {Range::Kind::fraction, least_positive, 1, 1});
}

template <class T>
Number<T> Given<T>::usually_one(std::string_view name) {
  return number(name, mostly_one);
}

template <class T>
Point<T> Given<T>::usually_ones(std::string_view name, int n) {
  return numbers(name, n, mostly_one);
}

template <class T>
Number<T> Given<T>::up_to_one(std::string_view name) {
  return number(name, {Range::Kind::usual, least_positive, 1, 1});
}

template <class T>
Number<T> Given<T>::scale(std::string_view name, int lowest, int highest) {
  return number(name, {Range::Kind::scale, std::ldexp(1, lowest), std::ldexp(1, highest), 1});
}

template <class T>
Number<T> Given<T>::open_scale(std::string_view name, int usually, int highest) {
  return number(name,
                {Range::Kind::scale, 0x1p-60, std::ldexp(1, highest), 1, std::ldexp(1, usually)});
}

template <class T>
Number<T> Given<T>::unit(std::string_view name) {
  for (const auto& [fixed, value] : fixed_units_) {
    if (fixed == name) return value;
  }
  return number(name, {.kind = Range::Kind::unit,
                       .lowest = 0x1p-20,
                       .highest = 0x1p20,
                       .simplest = 1,
                       .stretches = true});
}

template <class T>
void Given<T>::assume(bool hypothesis) const {
  if (!hypothesis) throw detail::HypothesisNotMet();
}

template <class T>
Number<T> Given<T>::let(std::string_view name, Number<T> value) const {
  describe([&] { return std::string(name) + " = " + text(value); });
  return value;
}

template <class T>
Point<T> Given<T>::let(std::string_view name, Point<T> value) const {
  detail::sketch_point(*this, name, value);
  describe([&] { return std::string(name) + " = " + text(value); });
  return value;
}

template class Given<double>;
template class Given<Real>;

}  // namespace optcheck::properties
