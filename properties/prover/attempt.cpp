#include "properties/prover/attempt.hpp"

#include <fmt/format.h>
#include <sys/time.h>
#include <sys/wait.h>

#include <csignal>
#include <nlohmann/json.hpp>

#include "properties/engine/processes.hpp"
#include "properties/kernel/polynomial.hpp"
#include "properties/language/print.hpp"
#include "properties/language/self_contained.hpp"
#include "properties/prover/certificate.hpp"
#include "properties/prover/derivations.hpp"
#include "properties/prover/search.hpp"
#include "properties/semidefinite/blas.hpp"

namespace optcheck::properties::detail::prover {

namespace {

Attempt attempt_in(const Ending& ending, int most_seconds) {
  if (WIFSIGNALED(ending.status) && WTERMSIG(ending.status) == SIGPROF)
    return {.obstacle = fmt::format("the search reached its limit of {} s", most_seconds)};
  if (!ending.returned())
    return {.obstacle = "the search broke down" + (ending.threw() ? ": " + ending.output : "")};
  const Json fields = parse_message(ending.output);
  const int line = fields[3];
  return {fields[0], fields[1], fields[2], line < 0 ? std::nullopt : std::optional(line),
          fields[4], fields[5], fields[6], fields[7]};
}

/// One part of a claim may well be an axiom.
Attempt checked_by_kernel(const Search& search, bool is_part) try {
  const thm::Theorem& as_stored = search.theorem;
  const KernelProof proof = lifted(as_stored, search.proof);
  if (auto axiom = is_part ? std::nullopt : windows::axiom_restated_by(as_stored)) {
    check(proof.claim, proof.steps);
    return {.axiom = std::move(*axiom), .left_out = search.left_out};
  }
  std::string certificate = write_certificate(as_stored, proof);
  if (const auto flaw =
          is_part ? std::nullopt : verify_derivations(parse_message(certificate)).flaw)
    throw kernel::OutOfReach{*flaw};
  return {.certificate = std::move(certificate),
          .derivations = write_derivations(as_stored, search.proof),
          .own_axioms = own_axioms_in(as_stored, proof.claim),
          .left_out = search.left_out,
          .put_in = search.put_in};
} catch (const NotLifted& failure) {
  return {.obstacle = std::string(not_for_the_kernel) + failure.reason,
          .stuck_at = failure.line ? std::optional(search.origins[*failure.line]) : std::nullopt};
} catch (const kernel::OutOfReach& failure) {
  return {.obstacle = std::string(not_for_the_kernel) + failure.reason};
}

Attempt attempt_one(const thm::Theorem& theorem, const Allowance& allowance, bool is_part) {
  // The proof is of the text that its certificate will hold.
  const Search search =
      search_for_proof(thm::theorem_in_certificate(printed(theorem.block)), allowance);
  if (search.stuck_at) return {.obstacle = search.reason, .stuck_at = search.stuck_at};
  return checked_by_kernel(search, is_part);
}

Attempt attempt_parts(const thm::Theorem& theorem, const Allowance& allowance) {
  Attempt whole;
  std::vector<std::string> certificates;
  std::vector<std::string> derivations;
  for (const thm::Theorem& part : theorem.parts) {
    const auto origin_of = [&](int line) {
      const auto same = std::ranges::find(theorem.assertions, part.assertions[line].line_number,
                                          &thm::Assertion::line_number);
      return same == theorem.assertions.end() ? 0
                                              : static_cast<int>(same - theorem.assertions.begin());
    };
    Allowance own = allowance;
    own.on_delay = [&](int line, const std::string& obstacle) {
      if (allowance.on_delay) allowance.on_delay(origin_of(line), obstacle);
    };
    const Attempt attempt = attempt_one(part, own, true);
    if (!attempt.is_complete()) {
      return {.obstacle = (part.supposed ? "where " + printed(part.supposed->subject) + ", " : "") +
                          attempt.obstacle,
              .stuck_at =
                  attempt.stuck_at ? std::optional(origin_of(*attempt.stuck_at)) : std::nullopt};
    }
    certificates.push_back(attempt.certificate);
    derivations.push_back(attempt.derivations);
    const auto add = [](auto& all, const auto& one) {
      if (std::ranges::count(all, one) == 0) all.push_back(one);
    };
    for (const std::string& axiom : attempt.own_axioms) add(whole.own_axioms, axiom);
    for (const int line : attempt.left_out) add(whole.left_out, origin_of(line));
  }
  if (auto axiom = windows::axiom_restated_by(theorem)) return {.axiom = std::move(*axiom)};
  whole.certificate = join_parts(theorem, certificates);
  whole.derivations = join_parts(theorem, derivations);
  if (const auto flaw = verify_derivations(parse_message(whole.certificate)).flaw)
    return {.obstacle = std::string(not_for_the_kernel) + *flaw};
  return whole;
}

}  // namespace

void open_late_libraries() {
  static_cast<void>(kernel::Polynomial().is_zero());
  double one = 1;
  blas::factor(&one, 1);
}

Attempt attempt_proof(const thm::Theorem& theorem, const Allowance& allowance) {
  if (theorem.is_witness()) return {.obstacle = "an 'exists' is shown by its instance"};
  return theorem.parts.empty() ? attempt_one(theorem, allowance, false)
                               : attempt_parts(theorem, allowance);
}

std::vector<Attempt> attempt_proofs(const std::vector<Request>& requests, int jobs,
                                    const std::function<void(std::size_t done)>& on_done) {
  // The workers share them, and one that is missing is not taken for a proof that fails.
  open_late_libraries();
  std::size_t done = 0;
  std::vector<Attempt> attempts(requests.size());
  in_processes(
      requests.size(), jobs,
      [&](std::size_t i) {
        const itimerval limit{{}, {requests[i].allowance.most_seconds(), 0}};
        setitimer(ITIMER_PROF, &limit, nullptr);
        const Attempt attempt = attempt_proof(*requests[i].theorem, requests[i].allowance);
        return dump(Json::array({attempt.certificate, attempt.axiom, attempt.obstacle,
                                 attempt.stuck_at.value_or(-1), attempt.derivations,
                                 attempt.own_axioms, attempt.left_out, attempt.put_in}));
      },
      [&](std::size_t i, const Ending& ending) {
        attempts[i] = attempt_in(ending, requests[i].allowance.most_seconds());
        if (on_done) on_done(++done);
      });
  return attempts;
}

}  // namespace optcheck::properties::detail::prover
