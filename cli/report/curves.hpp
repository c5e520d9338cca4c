#pragma once

#include "cli/output/proofs.hpp"
#include "cli/report/plot.hpp"
#include "properties/engine/settings.hpp"

namespace optcheck::cli::detail {

/// For a claim that holds with a bound at each k: that bound, the spread of random
/// runs, the worst case found and the exact one. A linear rate gets a second plot, in high
/// precision.
std::vector<Plot> rate_plots(const properties::Claim& claim, const properties::Result& result,
                             const Proofs& proofs, properties::Settings settings);

}  // namespace optcheck::cli::detail
