#pragma once

#include <map>

#include "properties/engine/runner.hpp"

namespace optcheck::properties::detail {

/// The instance with the largest measured/bound so far at one k.
struct Champion {
  double ratio;
  Instance instance;
};

/// Pushes measured/bound up by changing an instance's data. It sees nothing but those ratios, and
/// since every value in a field's range builds a valid instance, it cannot leave the hypotheses.
class Search {
 public:
  /// Sees every run that is not clean, and returns true to end the search.
  using Alarm = std::function<bool(const Trial&)>;

  Search(const Runner& runner, Alarm alarm);

  /// Takes note of a random case, as a place to start from.
  void consider(const Trial& trial);

  void run();

  /// By k; a comparison outside any loop has no k.
  const std::map<std::optional<int>, Champion>& champions() const { return champions_; }
  /// The suggested families, each starting from its best at the largest k; and the champion there.
  std::vector<Family> families() const;

  int evaluations() const { return evaluations_; }

 private:
  void search_at(std::optional<int> k, const Instance* neighbour);
  Champion score(Trial trial);
  Champion score(const Instance& instance) { return score(runner_.run(instance, in_double)); }
  Champion redraw_fields(Champion best, int budget);
  Champion scatter(Champion best, const Instance& fixed, int budget);
  Champion tune_numbers(Champion best, const Instance& fixed, int budget);

  const Runner& runner_;
  Alarm alarm_;
  std::map<std::optional<int>, Champion> champions_;
  std::vector<std::span<const Family>> suggestions_;
  std::map<const Family*, Instance> tuned_;  ///< At the largest k so far.
  std::optional<int> target_;
  int evaluations_ = 0;
  bool ended_ = false;
};

}  // namespace optcheck::properties::detail
