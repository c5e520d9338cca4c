#include "properties/prover/attempt.hpp"

#include <fmt/format.h>
#include <sys/time.h>
#include <sys/wait.h>

#include <csignal>
#include <nlohmann/json.hpp>

#include "properties/engine/processes.hpp"
#include "properties/language/print.hpp"
#include "properties/language/self_contained.hpp"
#include "properties/prover/certificate.hpp"
#include "properties/prover/derivations.hpp"
#include "properties/prover/search.hpp"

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

Attempt checked_by_kernel(const Search& search) try {
  const thm::Theorem& as_stored = search.theorem;
  const KernelProof proof = lifted(as_stored, search.proof);
  if (auto axiom = windows::axiom_restated_by(as_stored)) {
    check(proof.claim, proof.steps);
    return {.axiom = std::move(*axiom), .left_out = search.left_out};
  }
  std::string certificate = write_certificate(as_stored, proof);
  if (const auto flaw = verify_derivations(parse_message(certificate)).flaw)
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

}  // namespace

Attempt attempt_proof(const thm::Theorem& theorem, const Allowance& allowance) {
  // The proof is of the text that its certificate will hold.
  const Search search =
      search_for_proof(thm::theorem_in_certificate(printed(theorem.block)), allowance);
  if (search.stuck_at) return {.obstacle = search.reason, .stuck_at = search.stuck_at};
  return checked_by_kernel(search);
}

std::vector<Attempt> attempt_proofs(const std::vector<Request>& requests, int jobs,
                                    const std::function<void(std::size_t done)>& on_done) {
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
