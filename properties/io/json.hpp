#pragma once

#include <nlohmann/json_fwd.hpp>

#include "properties/engine/result.hpp"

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

/// Parses JSON that is nested at most `deepest` levels. Throws InputError.
Json parse_json(std::string_view text, int deepest);

/// What one of our own processes wrote, or else a value that `is_discarded()`.
Json parse_message(std::string_view text);

/// Leaves out, at any depth, the keys `left_out`, and those of an object past its 4096th.
Json parse_json_without(std::string_view text, int deepest,
                        const std::vector<std::string>& left_out);

/// Bytes that are not UTF-8 are replaced.
std::string valid_utf8(std::string_view text);

/// Never fails: bytes that are not UTF-8 are replaced.
std::string dump(const Json& json, int indent = -1);

Json number_or_null(const std::optional<double>& value);

/// A result, on its way from one process to another.
std::string pack(const Result& result);
Result unpack(std::string_view message);

}  // namespace detail
}  // namespace optcheck::properties
