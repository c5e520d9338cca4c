#pragma once

#include "properties/engine/result.hpp"
#include "properties/engine/trail.hpp"

// Linear rates. A bound C·qᵏ whose factor is a little too small looks slack at every short run, and
// slackest where the factor matters least, so a search for the largest ratio walks away from the
// fault. Here each instance is left as it is, and the factors of the two sides are compared.

namespace optcheck::properties::detail {

struct WorseFactor {
  Order order;
  std::optional<Violation> violation;  ///< If the digits and the range of k reach that far.
};

/// Of the instance on which a geometric bound would be passed soonest, if there is any.
std::optional<WorseFactor> find_worse_factor(const Runner& runner, const Site& site,
                                             const std::vector<Family>& families, int first_k,
                                             int last_k);

}  // namespace optcheck::properties::detail
