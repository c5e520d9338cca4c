#include "properties/engine/isolate.hpp"

#include <fmt/format.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>

#include "properties/engine/examine.hpp"
#include "properties/engine/json.hpp"
#include "properties/engine/processes.hpp"
#include "properties/engine/watchdog.hpp"

namespace optcheck::properties {

namespace {

Settings watched(Settings settings, std::chrono::seconds patience) {
  detail::watch_for_hang(patience);
  settings.heartbeat = detail::give_sign_of_life;
  return settings;
}

std::string cause_of_failure(const detail::Ending& ending, std::chrono::seconds patience) {
  const int status = ending.status;
  if (ending.threw() && !ending.output.empty()) return ending.output;
  if (!WIFSIGNALED(status)) {
    return fmt::format("the check exited with status {} before its verdict", WEXITSTATUS(status));
  }
  if (WTERMSIG(status) == SIGALRM) {
    return fmt::format("the check hung: one case took more than {} s", patience.count());
  }
  return fmt::format("the check crashed: {}", strsignal(WTERMSIG(status)));
}

}  // namespace

std::vector<Result> examine_isolated(std::span<const Claim* const> claims, const Settings& settings,
                                     const Isolation& isolation) {
  std::vector<Result> results(claims.size());
  detail::in_processes(
      claims.size(), isolation.jobs,
      [&](std::size_t i) {
        return detail::pack(examine(*claims[i], watched(settings, isolation.patience)));
      },
      [&](std::size_t i, const detail::Ending& ending) {
        results[i] = ending.returned()
                         ? detail::unpack(ending.output)
                         : Result{.id = claims[i]->id,
                                  .expected = claims[i]->expected,
                                  .reason = cause_of_failure(ending, isolation.patience),
                                  .seconds = ending.seconds};
        if (isolation.on_result) isolation.on_result(results[i]);
      });
  return results;
}

}  // namespace optcheck::properties
