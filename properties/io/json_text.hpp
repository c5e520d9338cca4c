#pragma once

#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace optcheck::properties {

using Json = nlohmann::ordered_json;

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

}  // namespace detail
}  // namespace optcheck::properties
