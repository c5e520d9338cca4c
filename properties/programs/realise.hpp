#pragma once

#include "properties/data/instance.hpp"
#include "properties/programs/program.hpp"
#include "properties/semidefinite/estimation.hpp"

namespace optcheck::properties::detail::thm {

/// The data of a case, for sampling/stored.cpp, that has the values and slopes of a solution at
/// its points.
Instance instance_of(const Theorem& theorem, const Target& target, const Program& program,
                     const Configuration& worst);

}  // namespace optcheck::properties::detail::thm
