#pragma once

#include <string>

namespace optcheck::properties::detail::kernel {

/// Thrown where a rule does not apply, or a limit is reached. It is never a reason to accept
/// anything.
struct OutOfReach {
  std::string reason;
};

inline void require(bool condition, const char* otherwise) {
  if (!condition) throw OutOfReach{otherwise};
}

}  // namespace optcheck::properties::detail::kernel
