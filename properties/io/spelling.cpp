#include "properties/io/spelling.hpp"

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

namespace optcheck::properties::detail {

std::size_t edit_distance(std::string_view a, std::string_view b) {
  const auto lower = [](unsigned char c) { return std::tolower(c); };
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replaced = diagonal + (lower(letter) == lower(b[j - 1]) ? 0 : 1);
      diagonal = std::exchange(row[j], std::min({replaced, row[j] + 1, row[j - 1] + 1}));
    }
  }
  return row.back();
}

std::string did_you_mean(std::string_view typed, std::span<const std::string> names) {
  if (names.empty()) return "";
  typed = typed.substr(0, 100);
  // A name that contains what was typed is nearer than its length suggests.
  const auto rank = [&](const std::string& name) {
    const std::size_t distance = edit_distance(typed, name);
    const bool contains = typed.size() > 3 && name.find(typed) != std::string::npos;
    return std::pair(contains ? std::min<std::size_t>(distance, 2) : distance, distance);
  };
  const auto nearest = std::min_element(
      names.begin(), names.end(),
      [&](const std::string& a, const std::string& b) { return rank(a) < rank(b); });
  return "; did you mean '" + *nearest + "'?";
}

}  // namespace optcheck::properties::detail
