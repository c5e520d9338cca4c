#pragma once

#include "grading/laws/attempt.hpp"
#include "properties/theorem.hpp"

namespace optcheck::grading::detail {

// Students compute in double, so the laws are not templates.
using Draws = Given<double>;
using Checks = Check<double>;
using Scalar = Number<double>;
using Vec = Point<double>;
using Plain = Vector<double>;

/// Lengths stay within three orders of 1, where an absolute tolerance such as 1e-9 is sound.
inline Space<double> moderate_space(Draws& given, int n) {
  return {n, given.scale("length", -3, 7), 1};
}

inline Vec as_point(const Value& answer) { return Vec::of(answer.entries()); }

inline std::string shown(const Scalar& number) { return Value(number.value()).shown(); }

}  // namespace optcheck::grading::detail
