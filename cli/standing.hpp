#pragma once

#include "cli/output/documents.hpp"
#include "cli/output/proofs.hpp"
#include "cli/output/terminal.hpp"
#include "properties/prover/attempt.hpp"

namespace optcheck::cli::detail {

/// All that sampling and the two provers have found about a claim.
struct Standing {
  enum class Kind { complete, some_k, sampled, refuted, assumed, inconclusive };

  properties::detail::Goal goal;
  const properties::Result* sampled;
  properties::detail::prover::Attempt every_k{};
  Proofs single_k{};

  Kind kind() const;
  /// Null if there is none.
  const properties::Result* refutation() const;
  /// For a class: sampling's, which has been shrunk, unless only a program refutes the statement.
  const properties::Result& plainest() const;
  /// Those that its proof rests on, of classes that are not built in.
  std::vector<std::string> own_axioms() const;
  /// The standing, what qualifies it, and what stands in the way of a better one.
  std::string sentence() const;
};

/// For JSON and HTML.
const char* name(Standing::Kind kind);
/// For people.
const char* label_of(Standing::Kind kind);

/// Samples decide first: what they refute, or never reach, is not proved. Single k are tried for a
/// claim that is still open; for a bound on a method of `try`, whose tightness they show; and
/// wherever `k` is given.
std::vector<Standing> standings_of(Claims claims, Results sampled,
                                   const std::optional<std::string>& k, int jobs,
                                   const Terminal& terminal,
                                   int budget = properties::detail::prover::usual_budget);

/// The same, and it fills `sampled`, which the standings point into. Only a claim that is not
/// proved for every k is followed past the samples.
std::vector<Standing> sample_and_prove(Claims claims, std::vector<properties::Result>& sampled,
                                       const std::optional<std::string>& k, int jobs,
                                       const Terminal& terminal, int budget);

}  // namespace optcheck::cli::detail
