#pragma once

#include <functional>

#include "properties/language/theorem.hpp"
#include "properties/prover/budget.hpp"

namespace optcheck::properties::detail::prover {

struct Allowance {
  int budget = usual_budget;
  /// A step that is neither derived nor needed is then no obstacle. This is for steps that hold on
  /// samples.
  bool may_leave_out = false;
  /// Invariants and potentials, which homework must bring itself.
  bool may_find_lines = false;
  /// Told of the assertion that a long search is at, and of why it is stuck there, if it is.
  std::function<void(int line, const std::string& obstacle)> on_delay{};

  /// Of processor time, in case the budget misses some work.
  int most_seconds() const { return 4 * std::max(budget, usual_budget); }
};

/// Opens the obstacle, where the search has found derivations that the kernel's rules do not
/// follow.
inline constexpr std::string_view not_for_the_kernel = "it is beyond the kernel: ";

/// What came of trying to prove a theorem for every k. At most one of the first three is filled.
struct Attempt {
  std::string certificate{};  ///< One that `verify` has accepted.
  std::string axiom{};        ///< That the theorem restates.
  std::string obstacle{};
  std::optional<int> stuck_at{};  ///< The assertion that the obstacle is in, if it is in one.

  // Beside a certificate.
  std::string derivations{};              ///< For a reader.
  std::vector<std::string> own_axioms{};  ///< That it rests on.
  std::vector<int> left_out{};            ///< The steps that it does without.
  std::vector<std::string> put_in{};      ///< Those that were found for it, as lines of a file.

  bool is_complete() const { return !certificate.empty(); }
};

Attempt attempt_proof(const thm::Theorem& theorem, const Allowance& allowance = {});

struct Request {
  const thm::Theorem* theorem;
  Allowance allowance{};
};

/// Each in a process of its own, so that a limit or a crash costs only its own proof.
std::vector<Attempt> attempt_proofs(const std::vector<Request>& requests, int jobs,
                                    const std::function<void(std::size_t done)>& on_done = {});

/// FLINT and OpenBLAS, which a proof needs. See LateFunction.
void open_late_libraries();

}  // namespace optcheck::properties::detail::prover
