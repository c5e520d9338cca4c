#pragma once

#include "properties/engine/json.hpp"
#include "properties/io/json_text.hpp"
#include "properties/single_k/prove.hpp"

namespace optcheck::cli::detail {

using Proofs = std::vector<properties::detail::Proof>;

inline constexpr const char* usual_proof_range = "1..10";

/// For a claim that has a bound.
properties::detail::Goal goal_of(const properties::Claim& claim,
                                 const std::string& k = usual_proof_range);

/// Null if there is none.
const properties::Result* first_refutation(const Proofs& proofs);

/// What sampling says against a proved bound at the k that the proofs do not reach. May be empty.
std::string later_k_line(const properties::Result& sampled);

/// "proved for k = 1 … 10, with the step 1/L and every μ.", and whatever qualifies that.
std::string proof_sentence(const properties::detail::Goal& goal, const Proofs& proofs);

/// A line for each k.
std::string proof_table(const Proofs& proofs);

properties::Json proofs_json(const properties::detail::Goal& goal, const Proofs& proofs);

/// The JSON of a result, with the key "proof" added.
std::string with_proofs(const std::string& result, const properties::detail::Goal& goal,
                        const Proofs& proofs);

/// It has a worst-case program at some k of its range.
bool can_be_proved(const properties::detail::Goal& goal);

}  // namespace optcheck::cli::detail
