#pragma once

#include "properties/data/instance.hpp"
#include "properties/semidefinite/estimation.hpp"

namespace optcheck::properties::detail {

/// The data of a problem, for problems/interpolated.hpp, that has the values and slopes of a
/// configuration at its points.
Instance realise(const Guarantee& guarantee, const Inequalities& inequalities,
                 const Configuration& worst);

}  // namespace optcheck::properties::detail
