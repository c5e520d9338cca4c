#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "properties/claims/claim.hpp"
#include "properties/data/instance.hpp"

// Use:
//
//   const Result result = examine(claim);
//   const bool is_tight = result.verdict == Verdict::holds && result.tightness > 0.99;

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

/// The least and the largest of what a claim was tried at. Each is empty if the claim has none.
struct Coverage {
  std::optional<std::pair<int, int>> k{};
  std::optional<std::pair<int, int>> dimensions{};
  std::optional<int> followed_to{};  ///< The last k on the cheap families.
};

/// The powers of k that the two sides go as, between k/2 and k.
struct Order {
  int k = 0;
  double worst_case = 0;
  double bound = 0;
  bool is_lower_bound = false;
  bool is_linear = false;  ///< The bound is geometric, so its power grows with k.

  /// By how much the bound is better than the worst case allows.
  double excess() const { return is_lower_bound ? bound - worst_case : worst_case - bound; }
};

struct Result {
  std::string id{};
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

  Coverage covered{};
  std::optional<Order> order{};
  std::string warning{};          ///< About the k after the claim's last.
  std::optional<int> fails_at{};  ///< One of those, at which it is false.

  bool as_expected() const { return verdict == expected; }
};

// Results in words, for a terminal, a test's log or JUnit.
namespace detail {

/// "1 … 20", or "3".
std::string span_text(const std::pair<int, int>& span);

/// The verdict and what it rests on, with the k and the dimensions that it covered.
std::string verdict_sentence(const Result& result, bool only_double = false);

/// The measured order and any warning, a line each.
std::string long_run_lines(const Result& result);

/// Indented lines, with the label beside the first.
std::string labelled(std::string_view label, std::span<const std::string> lines);

/// The problem, the working and both sides, indented under a heading.
std::string example_text(std::string_view heading, const Example& example);

/// The counterexample, or the witness, or the instance that left a doubt.
std::string evidence_text(const Result& result);

/// The file and the number of the first line that an unexpected counterexample breaks, or else of
/// the claim.
std::pair<std::string, int> place_to_blame(const Claim& claim, const Result& result);

}  // namespace detail
}  // namespace optcheck::properties
