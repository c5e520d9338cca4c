#pragma once

#include <cstdint>
#include <string>

namespace optcheck::tests {

/// The text of a small claim with random declarations, steps and shows. Its lines are familiar
/// inequalities at any points, often changed a little, so that many are true and many only just
/// false. Now and then it is not well formed.
std::string random_claim(std::uint64_t seed);

}  // namespace optcheck::tests
