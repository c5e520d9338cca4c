#pragma once

#include "properties/engine/judge.hpp"
#include "properties/engine/result.hpp"

// From an instance that is worth showing to the simplest one like it, written out.
namespace optcheck::properties::detail {

/// The simplest instance found that is judged as `instance` was.
Instance simplest_with(const Runner& runner, Finding finding, const Instance& instance);

Instance simplest_witness(const Runner& runner, const Instance& instance);

/// The simplest instance found whose ratio at k is as large, to six digits.
Instance simplest_as_tight(const Runner& runner, const Instance& instance, std::optional<int> k);

/// With the first broken step and the first broken comparison of the statement; or, if nothing is
/// broken, with the comparison that came closest.
Example write_up(const Runner& runner, const Trial& transcribed);

}  // namespace optcheck::properties::detail
