#pragma once

#include <charconv>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace optcheck::properties::detail {

/// The number that the whole text spells, in decimal.
template <class Value>
std::optional<Value> number_in(std::string_view text) {
  Value value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

/// Of UTF-8.
std::size_t characters_in(std::string_view text);

/// At most `most` bytes and an ellipsis, cut between characters.
std::string shortened(std::string_view text, std::size_t most);

std::string_view trimmed(std::string_view text);

/// Empty pieces are kept, so there is one more piece than there are separators.
std::vector<std::string_view> split(std::string_view text, char separator);

std::string replaced(std::string_view text, std::string_view from, std::string_view to);

/// FNV-1a, since std::hash differs between platforms and seeds must not.
std::uint64_t stable_hash(std::string_view text);

}  // namespace optcheck::properties::detail
