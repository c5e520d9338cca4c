#pragma once

#include <algorithm>
#include <optional>
#include <span>

#include "properties/data/instance.hpp"

namespace optcheck::properties::detail {

class Dice;

/// Answers a claim's draws, and records them as an Instance. A field comes from the preset data if
/// it is there, else from the dice if there are any, and else takes its simplest value.
class Source {
 public:
  /// What to do with preset data that does not fit: the shrinker and the search want the nearest
  /// valid instance, and a user's file must be taken as written or not at all.
  enum class Misfit { adapt, refuse };

  Source(const Instance& preset, Dice* dice, Misfit misfit = Misfit::adapt);

  std::span<const double> numbers(std::string_view name, int rows, int columns, const Range& range);
  int choice(std::string_view name, std::span<const std::string_view> options);

  bool has_preset(std::string_view name) const { return preset_.find(name) != nullptr; }

  /// Offers the search families to start from. They must outlive the run.
  void suggest(std::span<const Family> starts) { suggestions_.push_back(starts); }
  std::vector<std::span<const Family>> take_suggestions() { return std::move(suggestions_); }

  /// That of the points that functions were asked about, or else as far as the draws show it.
  std::optional<int> dimension() const;
  void note_dimension(int n) { noted_dimension_ = std::max(noted_dimension_, n); }

  /// A horizon that has a last k may be given a later one.
  bool is_unbounded = false;
  /// Goes before every name, so that a family can be drawn from twice.
  std::string prefix;
  /// Or only before one that is taken, as by a set when an indicator draws another.
  bool prefixes_only_repeats = false;

  /// What was drawn. Under Misfit::refuse, throws if a preset field was not.
  Instance finish(bool complete);

 private:
  bool takes_prefix(std::string_view name) const {
    return !prefix.empty() && (!prefixes_only_repeats || drawn_.find(name) != nullptr);
  }
  Field& add(std::string_view name, int rows, int columns, const Range& range);
  void copy_preset(const Field& preset, Field& field) const;

  const Instance& preset_;
  Dice* dice_;
  Misfit misfit_;
  Instance drawn_;
  int noted_dimension_ = 0;
  std::vector<std::span<const Family>> suggestions_;
};

}  // namespace optcheck::properties::detail
