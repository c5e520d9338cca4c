#include "properties/data/shrink.hpp"

#include <rapidcheck/Seq.h>
#include <rapidcheck/seq/Create.h>
#include <rapidcheck/seq/Operations.h>
#include <rapidcheck/seq/Transform.h>
#include <rapidcheck/shrink/Shrink.h>

#include <cmath>

namespace optcheck::properties::detail {

namespace {

using Candidates = rc::Seq<Instance>;

/// Grows with the bits of the value, and with its distance from 1 on a logarithmic scale.
int cost(double value, const Range& range) {
  if (value == range.simplest) return 0;
  if (range.is_whole()) return static_cast<int>(std::abs(value - range.simplest));
  if (value == 0) return 1;
  int bits = 0;
  for (double rest = std::ldexp(value, -std::ilogb(value)); rest != std::trunc(rest); rest *= 2) {
    ++bits;
  }
  return 2 + static_cast<int>(value < 0) + 2 * std::abs(std::ilogb(value)) + 3 * bits;
}

std::vector<double> simpler_values(double value, const Range& range) {
  std::vector<double> values{range.simplest};
  if (range.kind == Range::Kind::choice) {
    for (int option = 1; option < value; ++option) values.push_back(option);
  } else if (range.is_whole()) {
    rc::seq::forEach(rc::shrink::towards(static_cast<int>(value), static_cast<int>(range.simplest)),
                     [&](int smaller) { values.push_back(smaller); });
  } else if (value != 0) {
    const int exponent = std::ilogb(value);
    values.insert(values.end(), {0, 1, -1, 0.5, -0.5, 2, -2, 0.25, -value});
    values.push_back(std::ldexp(value, -exponent / 2));
    values.push_back(std::ldexp(value, exponent > 0 ? -1 : 1));
    for (const int bits : {0, 1, 2, 4, 6, 9, 13, 20}) {
      const double scaled = std::ldexp(value, bits - exponent);
      values.push_back(std::ldexp(std::floor(scaled), exponent - bits));
      values.push_back(std::ldexp(std::ceil(scaled), exponent - bits));
    }
  }
  std::vector<double> simpler;
  for (const double candidate : values) {
    if (range.allows(candidate) && cost(candidate, range) < cost(value, range) &&
        std::find(simpler.begin(), simpler.end(), candidate) == simpler.end()) {
      simpler.push_back(candidate);
    }
  }
  return simpler;
}

/// Lowers a dimension by one, taking `coordinate` out of every table with a side of that length.
Instance without_coordinate(Instance instance, std::size_t dimension_field, int coordinate) {
  const auto n = static_cast<int>(instance.fields[dimension_field].values[0]--);
  for (Field& field : instance.fields) {
    std::vector<double> kept;
    for (int i = 0; i < field.rows(); ++i) {
      for (int j = 0; j < field.columns; ++j) {
        if ((field.rows() == n && i == coordinate) || (field.columns == n && j == coordinate)) {
          continue;
        }
        kept.push_back(field.values[i * field.columns + j]);
      }
    }
    if (field.columns == n) --field.columns;
    field.values = std::move(kept);
  }
  return instance;
}

Candidates with_simpler_entry(const Instance& instance, std::size_t f, std::size_t entry) {
  const Field& field = instance.fields[f];
  return rc::seq::map(rc::seq::fromContainer(simpler_values(field.values[entry], field.range)),
                      [&instance, f, entry](double value) {
                        Instance simpler = instance;
                        simpler.fields[f].values[entry] = value;
                        simpler.fields[f].option.clear();
                        return simpler;
                      });
}

/// The boldest changes to one field first.
Candidates with_simpler_field(const Instance& instance, std::size_t f) {
  const Field& field = instance.fields[f];
  Candidates candidates = rc::seq::mapcat(
      rc::seq::range<std::size_t>(0, field.values.size()),
      [&instance, f](std::size_t entry) { return with_simpler_entry(instance, f, entry); });
  const auto is_simplest = [&](double value) { return value == field.range.simplest; };
  if (std::all_of(field.values.begin(), field.values.end(), is_simplest)) return candidates;
  if (field.range.kind == Range::Kind::dimension && field.values[0] > 1) {
    return rc::seq::concat(std::move(candidates),
                           rc::seq::map(rc::seq::range(0, static_cast<int>(field.values[0])),
                                        [&instance, f](int coordinate) {
                                          return without_coordinate(instance, f, coordinate);
                                        }));
  }
  if (field.values.size() == 1) return candidates;
  Instance reset = instance;
  reset.fields[f].values.assign(field.values.size(), field.range.simplest);
  return rc::seq::concat(rc::seq::just(std::move(reset)), std::move(candidates));
}

std::optional<Instance> first_accepted(const Instance& instance, std::size_t f,
                                       const ShrinkTest& test) {
  const Complexity to_beat = complexity(instance);
  Candidates candidates = with_simpler_field(instance, f);
  while (const auto candidate = candidates.next()) {
    if (auto accepted = test(*candidate, to_beat)) return accepted;
  }
  return std::nullopt;
}

}  // namespace

Complexity complexity(const Instance& instance) {
  Complexity total;
  for (const Field& field : instance.fields) {
    int& part = field.range.kind == Range::Kind::dimension ? total.dimensions : total.rest;
    for (const double value : field.values) part += cost(value, field.range);
  }
  return total;
}

std::vector<Instance> simpler_in_field(const Instance& instance, std::size_t field) {
  std::vector<Instance> all;
  rc::seq::forEach(with_simpler_field(instance, field),
                   [&](Instance&& one) { all.push_back(std::move(one)); });
  return all;
}

/// Whole numbers go first, because they decide how many other numbers there are.
Instance shrink(Instance instance, const ShrinkTest& test) {
  for (bool progress = true; progress;) {
    progress = false;
    for (const bool whole : {true, false}) {
      for (std::size_t f = 0; f < instance.fields.size();) {
        auto simpler = instance.fields[f].range.is_whole() == whole
                           ? first_accepted(instance, f, test)
                           : std::nullopt;
        if (simpler) {
          instance = std::move(*simpler);
          progress = true;
        } else {
          ++f;
        }
      }
    }
  }
  return instance;
}

}  // namespace optcheck::properties::detail
