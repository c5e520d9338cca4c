#pragma once

#include "grading/assignment.hpp"

namespace optcheck::grading::detail {

/// A Gradescope autograder. It holds this very program, with its loader and libraries, so it runs
/// on a base image that is older than this system and has nothing to build but the C++ harness.
std::string gradescope_bundle(const Assignment& assignment, std::uint64_t seed, int minutes);

/// A line on the container's memory, if Gradescope's default is less than the assignment allows.
std::string memory_advice(const Assignment& assignment);

}  // namespace optcheck::grading::detail
