#pragma once

#include <optcheck/optcheck.hpp>

#include "tests/catch.hpp"

namespace optcheck::tests {

using Vec = Vector<double>;
using Mat = Matrix<double>;

inline constexpr double inf = std::numeric_limits<double>::infinity();
inline constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

inline Vec vec(std::initializer_list<double> entries) {
  return Eigen::Map<const Vec>(entries.begin(), std::ssize(entries));
}

inline void check_near(const Vec& actual, const Vec& expected, double relative = 1e-14) {
  INFO(actual.transpose() << "  should be  " << expected.transpose());
  REQUIRE(actual.size() == expected.size());
  CHECK(actual.allFinite());
  CHECK((actual - expected).cwiseAbs().maxCoeff() <= relative * expected.cwiseAbs().maxCoeff());
}

}  // namespace optcheck::tests
