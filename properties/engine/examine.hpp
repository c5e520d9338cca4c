#pragma once

#include "properties/engine/result.hpp"
#include "properties/engine/settings.hpp"

// Use:
//
//   const Result result = examine(claim, {.seed = 7});
//   if (result.counterexample) replay(claim, result.counterexample->data);

namespace optcheck::properties {

/// Tries a claim on random cases in double, searches for its worst case, runs the closest calls
/// again in high precision, and follows it to long runs. It runs in this process; see isolate.hpp
/// for a claim that may crash.
Result examine(const Claim& claim, const Settings& settings = {});

/// Judges one stored instance in high precision. Throws InputError if the data does not fit the
/// claim.
Result replay(const Claim& claim, const Instance& instance, const Settings& asked = {});

namespace detail {

class Runner;
struct Judgement;

/// The result of a replay, from its transcribed judgement.
Result result_of(const Runner& runner, const Judgement& judgement);

}  // namespace detail

}  // namespace optcheck::properties
