#include "properties/data/source.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "properties/data/dice.hpp"

namespace optcheck::properties::detail {

namespace {

double nearest_allowed(double value, const Range& range) {
  if (range.stretches && range.allows(value)) return value;
  return std::clamp(range.is_whole() ? std::round(value) : value, range.lowest, range.highest);
}

void require_fit(const Field& preset, const Field& field) {
  if (!preset.option.empty()) {
    throw InputError(
        fmt::format("'{}' is '{}', but it must be a number", field.name, preset.option));
  }
  if (preset.values.size() != field.values.size() ||
      (preset.columns != field.columns && !field.values.empty())) {
    throw InputError(fmt::format("'{}' has {} x {} numbers, but it must have {} x {}", field.name,
                                 preset.rows(), preset.columns, field.rows(), field.columns));
  }
  for (const double value : preset.values) {
    if (value != nearest_allowed(value, field.range)) {
      throw InputError(fmt::format("'{}' holds {}, but it must be {}from {} to {}", field.name,
                                   value, field.range.is_whole() ? "a whole number " : "",
                                   field.range.lowest, field.range.highest));
    }
  }
}

}  // namespace

Source::Source(const Instance& preset, Dice* dice, Misfit misfit)
    : preset_(preset), dice_(dice), misfit_(misfit) {
  drawn_.fields.reserve(32);
}

Field& Source::add(std::string_view name, int rows, int columns, const Range& range) {
  if (drawn_.find(name) != nullptr) {
    throw std::logic_error(fmt::format("the claim draws '{}' twice: use two names", name));
  }
  if (rows < 0 || columns < 1 || !(range.lowest <= range.highest)) {
    throw std::logic_error(fmt::format("the claim draws '{}' from an empty range", name));
  }
  const double simplest = nearest_allowed(range.simplest, range);
  drawn_.fields.push_back(
      {.name = std::string(name),
       .values = std::vector(static_cast<std::size_t>(rows) * columns, simplest),
       .columns = columns,
       .range = range});
  drawn_.fields.back().range.simplest = simplest;
  return drawn_.fields.back();
}

void Source::copy_preset(const Field& preset, Field& field) const {
  if (misfit_ == Misfit::refuse) require_fit(preset, field);
  for (int i = 0; i < std::min(preset.rows(), field.rows()); ++i) {
    for (int j = 0; j < std::min(preset.columns, field.columns); ++j) {
      field.values[i * field.columns + j] =
          nearest_allowed(preset.values[i * preset.columns + j], field.range);
    }
  }
}

std::span<const double> Source::numbers(std::string_view name, int rows, int columns,
                                        const Range& range) {
  if (takes_prefix(name)) {
    const std::string held = std::exchange(prefix, "");
    const std::span<const double> values = numbers(held + std::string(name), rows, columns, range);
    prefix = held;
    return values;
  }
  Field& field = add(name, rows, columns, range);
  if (const Field* const preset = preset_.find(name)) {
    copy_preset(*preset, field);
  } else if (dice_ != nullptr) {
    dice_->fill(field.values, field.range);
  }
  return field.values;
}

int Source::choice(std::string_view name, std::span<const std::string_view> options) {
  if (takes_prefix(name)) {
    const std::string held = std::exchange(prefix, "");
    const int position = choice(held + std::string(name), options);
    prefix = held;
    return position;
  }
  const Range range{Range::Kind::choice, 0, static_cast<double>(options.size()) - 1, 0};
  const Field* const preset = preset_.find(name);
  if (preset == nullptr || preset->option.empty()) {
    numbers(name, 1, 1, range);
  } else {
    const auto found = std::find(options.begin(), options.end(), preset->option);
    if (found == options.end() && misfit_ == Misfit::refuse) {
      throw InputError(fmt::format("'{}' is '{}', but it must be one of: {}", name, preset->option,
                                   fmt::join(options, ", ")));
    }
    add(name, 1, 1, range).values[0] =
        found == options.end() ? 0 : static_cast<double>(found - options.begin());
  }
  Field& field = drawn_.fields.back();
  const auto position = static_cast<int>(field.values[0]);
  field.option = options[position];
  return position;
}

std::optional<int> Source::dimension() const {
  if (noted_dimension_ > 0) return noted_dimension_;
  std::optional<int> longest;
  for (const Field& field : drawn_.fields) {
    const bool is_dimension = field.range.kind == Range::Kind::dimension;
    if (is_dimension && field.name == "n") return static_cast<int>(field.values[0]);
    if (is_dimension || (field.range.kind == Range::Kind::real && field.values.size() > 1))
      longest = std::max(longest.value_or(1),
                         is_dimension ? static_cast<int>(field.values[0]) : field.rows());
  }
  return longest;
}

Instance Source::finish(bool complete) {
  if (misfit_ == Misfit::refuse && complete) {
    for (const Field& field : preset_.fields) {
      if (drawn_.find(field.name) == nullptr) {
        throw InputError(fmt::format("the claim has no use for '{}' in this instance", field.name));
      }
    }
  }
  return std::move(drawn_);
}

}  // namespace optcheck::properties::detail
