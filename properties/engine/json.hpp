#pragma once

#include <nlohmann/json_fwd.hpp>

#include "properties/engine/result.hpp"

// Use:
//
//   const Result result = examine(claim);
//   if (result.counterexample) read_example(replay_line(*result.counterexample));

namespace optcheck::properties {

using Json = nlohmann::ordered_json;

/// The version that results and counterexamples carry under the key "format".
inline constexpr int json_format = 1;

Json to_json(const Result& result);
Json to_json(const Example& example);

/// One line that holds only what a replay needs.
std::string replay_line(const Example& example);

/// The claim, recipe, digits and data of a stored example. Throws InputError, with the cause, for
/// anything else.
Example read_example(std::string_view text);

namespace detail {

/// A result, on its way from one process to another.
std::string pack(const Result& result);
Result unpack(std::string_view message);

}  // namespace detail
}  // namespace optcheck::properties
