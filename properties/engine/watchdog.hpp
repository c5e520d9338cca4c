#pragma once

#include <chrono>

namespace optcheck::properties::detail {

/// Ends this process with SIGALRM once it has computed, or slept, for so long without a sign of
/// life. Time in which it waits for a processor does not count, so a busy machine changes nothing.
void watch_for_hang(std::chrono::seconds patience);

void give_sign_of_life();

}  // namespace optcheck::properties::detail
