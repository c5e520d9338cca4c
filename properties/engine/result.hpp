#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "properties/claims/claim.hpp"
#include "properties/data/instance.hpp"

namespace optcheck::properties {

/// One comparison with its two sides worked out.
struct Worked {
  std::string name;  ///< Of the proof step, or of the part of the statement. May be empty.
  std::optional<int> k;
  std::string left;
  std::string relation;
  std::string right;
  std::string excess;  ///< left − right.
  std::string location;
};

/// An instance that is worth showing: a counterexample, a witness, or the worst case found.
struct Example {
  std::string claim;
  std::map<std::string, std::string> recipe{};  ///< See Claim::recipe.
  Instance data{};
  int digits = 0;
  std::vector<std::string> given{};
  std::vector<std::string> working{};
  std::optional<Worked> statement{};
  std::optional<Worked> step{};  ///< The first line of the proof that breaks.
};

struct Result {
  std::string id;
  Verdict expected = Verdict::holds;
  Verdict verdict = Verdict::inconclusive;
  std::string reason{};  ///< Why it is inconclusive.

  int cases = 0;
  int discarded = 0;
  int searched_cases = 0;
  int high_precision_cases = 0;
  std::map<std::string, int> sides{};
  std::vector<std::string> steps{};

  /// The largest measured/bound, at high precision.
  std::optional<double> tightness{};
  std::map<int, double> tightness_by_k{};

  std::optional<Example> counterexample{};
  std::optional<Example> witness{};
  std::optional<Example> tightest{};
  std::optional<Example> undecided{};  ///< The instance that `reason` speaks of.

  double seconds = 0;

  bool as_expected() const { return verdict == expected; }
};

}  // namespace optcheck::properties
