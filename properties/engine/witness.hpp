#pragma once

#include "properties/engine/result.hpp"
#include "properties/engine/runner.hpp"

namespace optcheck::properties::detail {

/// Examines a claim of Kind::witness. Finding none refutes nothing, so it is then inconclusive.
Result find_witness(const Runner& runner);

}  // namespace optcheck::properties::detail
