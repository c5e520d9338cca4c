#pragma once

#include "properties/claims/claim.hpp"
#include "properties/claims/transcript.hpp"
#include "properties/data/dice.hpp"
#include "properties/data/source.hpp"
#include "properties/engine/settings.hpp"

namespace optcheck::properties::detail {

/// One run of a claim's body, on one instance, at one precision.
struct Trial {
  Instance instance;
  Ledger ledger;
  Transcript transcript;
  std::vector<std::span<const Family>> suggestions;
  bool hypotheses_met = true;
  const std::string* unmet = nullptr;  ///< See HypothesisNotMet.
  std::string error;                   ///< What the body threw.
  std::optional<int> dimension;

  /// It is a case of the claim, whatever came of it.
  bool counts() const { return hypotheses_met && (ledger.compared_statement() || !error.empty()); }
  bool is_clean() const { return ledger.breaches.empty() && error.empty(); }

  /// Some breach is in the statement, and not just in its proof.
  bool breaches_statement() const;

  /// No comparison is false, though strict ones may be too fine for this precision.
  bool has_only_ties() const;
};

/// In place of a number of digits.
inline constexpr int in_double = 0;

class Runner {
 public:
  /// Both must outlive the runner. Throws InputError for settings that are out of range.
  Runner(const Claim& claim, const Settings& settings);

  /// Random case number `index`, in double. Fields of `kept` are taken instead of drawn.
  Trial draw(std::uint64_t index, int size, const Instance& kept = {}) const;

  /// The same, with sizes that go round from 0 to 100 as the index grows. One case in three takes
  /// its numbers from their whole ranges, and one in fifty has many dimensions.
  Trial draw(std::uint64_t index) const;

  /// The same runner with other settings, which must outlive it.
  Runner with(const Settings& settings) const;

  /// The same runner, letting K pass the last k of the claim.
  Runner unbounded() const;

  Trial run(const Instance& instance, int digits, bool transcribe = false,
            Source::Misfit misfit = Source::Misfit::adapt) const;

  /// A run that fills in the scenery as it goes.
  Trial watch(const Instance& instance, int digits, Scenery& scenery) const;

  const Claim& claim() const { return claim_; }
  const Settings& settings() const { return settings_; }

 private:
  Trial execute(const Instance& preset, Dice* dice, int digits, bool transcribe,
                Source::Misfit misfit, Scenery* scenery = nullptr) const;

  const Claim& claim_;
  const Settings& settings_;
  std::uint64_t stream_;
  bool backtracks_;
  bool is_unbounded_ = false;
};

}  // namespace optcheck::properties::detail
