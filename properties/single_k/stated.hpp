#pragma once

#include "properties/programs/program.hpp"
#include "properties/programs/suspects.hpp"
#include "properties/single_k/prove.hpp"

// Worst cases and proofs at one k, for a claim from a theorem file.

namespace optcheck::properties::detail::thm {

/// Its own lines are posed as programs. Any other claim needs a `.bound`.
bool is_stated(const Claim& claim);

/// All that a proof for a single k fixes: the numbers, and before them a horizon, which it takes to
/// be k.
std::string with_horizon(const Theorem& theorem, const std::string& numbers,
                         const std::string& value);

/// The k of the range that some `show` speaks of; just 0 if none has k. Throws InputError if there
/// is no such k, or some line has no program.
std::vector<int> ks_to_prove(const Theorem& theorem, std::pair<int, int> range);

/// The largest left/right of the last `show`. Throws InputError with the reason if it has no
/// program.
Proof worst_case_of(const Claim& claim, std::optional<int> k, const Assignments& assignments);

/// Of every `show`, at the usual values of the numbers.
Proof proof_at(const Claim& claim, int k);

}  // namespace optcheck::properties::detail::thm
