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
#include "properties/prover/search.hpp"

namespace optcheck::properties::detail::prover {

namespace {

Attempt attempt_in(const Ending& ending) {
  if (WIFSIGNALED(ending.status) && WTERMSIG(ending.status) == SIGPROF)
    return {.obstacle = fmt::format("the search reached its limit of {} s", most_seconds)};
  if (!ending.returned())
    return {.obstacle = "the search broke down" + (ending.threw() ? ": " + ending.output : "")};
  const Json fields = parse_message(ending.output);
  const int line = fields[3];
  return {fields[0], fields[1], fields[2], line < 0 ? std::nullopt : std::optional(line)};
}

}  // namespace

Attempt attempt_proof(const thm::Theorem& theorem) {
  // The proof is of the text that its certificate will hold.
  const Search search = search_for_proof(thm::theorem_in_certificate(printed(theorem.block)));
  const thm::Theorem& as_stored = search.theorem;
  if (search.stuck_at) return {.obstacle = search.reason, .stuck_at = search.stuck_at};
  if (auto axiom = kernel::axiom_restated_by(as_stored)) {
    if (const auto flaw = kernel::flaw_in(as_stored, search.proof))
      return {.obstacle = "the kernel rejects what the search found: " + *flaw};
    return {.axiom = std::move(*axiom)};
  }
  std::string certificate = write_certificate(as_stored, search.proof);
  if (const auto flaw = verify_derivations(parse_message(certificate)).flaw)
    return {.obstacle = "the kernel rejects what the search found: " + *flaw};
  return {.certificate = std::move(certificate)};
}

std::vector<Attempt> attempt_proofs(const std::vector<const thm::Theorem*>& theorems, int jobs) {
  std::vector<Attempt> attempts(theorems.size());
  in_processes(
      theorems.size(), jobs,
      [&](std::size_t i) {
        const itimerval limit{{}, {most_seconds, 0}};
        setitimer(ITIMER_PROF, &limit, nullptr);
        const Attempt attempt = attempt_proof(*theorems[i]);
        return dump(Json::array(
            {attempt.certificate, attempt.axiom, attempt.obstacle, attempt.stuck_at.value_or(-1)}));
      },
      [&](std::size_t i, const Ending& ending) { attempts[i] = attempt_in(ending); });
  return attempts;
}

}  // namespace optcheck::properties::detail::prover
