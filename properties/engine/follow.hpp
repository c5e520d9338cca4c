#pragma once

#include "properties/engine/result.hpp"
#include "properties/engine/trail.hpp"

namespace optcheck::properties::detail {

/// What became of a claim on runs that are longer than the sampled ones.
struct Followed {
  int last_k = 0;  ///< That every comparison was read at.
  double largest_ratio = 0;
  std::optional<Order> order{};
  std::optional<Violation> violation{};  ///< At the least k that was found.
  bool has_worse_factor = false;         ///< Than a linear rate's. See factors.hpp.
  std::optional<double> limit{};         ///< See CloseLook.
};

/// Follows each comparison of the statement along each family, doubling k up to `last_k`. Families
/// drop out when they cost too much, and much more may be spent while left/right rises.
/// `searched_ratio` is the largest that the search reached.
Followed follow(const Runner& runner, const std::vector<Family>& families, int first_k, int last_k,
                double searched_ratio);

}  // namespace optcheck::properties::detail
