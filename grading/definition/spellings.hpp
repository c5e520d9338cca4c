#pragma once

#include "grading/basics.hpp"

namespace optcheck::grading::detail {

/// The input that a course means by a name: itself, or one of which it is a common spelling, as
/// `max_iter` is of `k`.
std::optional<std::string> input_meant_by(std::string_view name,
                                          const std::vector<std::string>& inputs);

}  // namespace optcheck::grading::detail
