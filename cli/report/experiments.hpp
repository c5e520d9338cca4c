#pragma once

#include <cstdint>
#include <functional>

#include "cli/report/plot.hpp"

namespace optcheck::cli::detail {

/// The lectures' experiments, each computed when it is called.
std::vector<std::function<Figure()>> experiments(std::uint64_t seed);

}  // namespace optcheck::cli::detail
