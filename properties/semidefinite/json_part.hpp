#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "properties/data/instance.hpp"
#include "properties/io/json_text.hpp"
#include "properties/semidefinite/guarantee.hpp"

namespace optcheck::properties::detail {

inline constexpr std::size_t longest_number = 400;

/// Reads a part of a certificate, and knows the way to it for errors.
struct JsonPart {
  const Json& json;
  std::string path;

  [[noreturn]] void reject(std::string_view rule) const {
    throw InputError(fmt::format("\"{:.60}\" must be {}", path, rule));
  }

  JsonPart operator[](const std::string& key) const {
    if (!json.contains(key))
      throw InputError(fmt::format("it is not a certificate: it has no \"{}\"", key));
    return {json[key], key};
  }

  const std::string& text() const {
    if (!json.is_string()) reject("a text");
    return json.get_ref<const std::string&>();
  }

  bool truth() const {
    if (!json.is_boolean()) reject("true or false");
    return json.get<bool>();
  }

  /// A number in JSON would be rounded on reading, so each is a text.
  Rational rational(std::size_t longest = longest_number) const {
    const std::string digits = json.is_number_integer() ? json.dump()
                               : json.is_string()       ? text()
                                                        : "";
    Rational value;
    if (digits.size() > longest || digits.find_first_not_of("-/0123456789") != std::string::npos ||
        value.set_str(digits, 10) != 0 || value.get_den() == 0) {
      reject(fmt::format("a fraction such as \"-3/4\", of at most {} characters", longest));
    }
    value.canonicalize();
    return value;
  }

  std::vector<JsonPart> items(std::size_t most) const {
    if (!json.is_array() || json.size() > most) reject(fmt::format("a list of at most {}", most));
    std::vector<JsonPart> parts;
    for (const Json& item : json) parts.push_back({item, path});
    return parts;
  }

  int whole(std::size_t most) const {
    if (!json.is_number_unsigned() || json.get<std::size_t>() > most)
      reject(fmt::format("a whole number from 0 to {}", most));
    return json.get<int>();
  }

  template <class Enumeration, std::size_t count>
  Enumeration one_of(const std::array<std::string_view, count>& names) const {
    const auto* const found = std::find(names.begin(), names.end(), text());
    if (found == names.end()) reject(fmt::format("one of {}", fmt::join(names, ", ")));
    return static_cast<Enumeration>(found - names.begin());
  }
};

}  // namespace optcheck::properties::detail
