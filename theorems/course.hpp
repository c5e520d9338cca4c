#pragma once

#include "properties/theorem.hpp"

// Use:
//
//   const Statement remark{.title = "Said in passing", .origin = spoken};

namespace optcheck::theorems {

/// Values for Statement::origin.
inline constexpr const char* spoken = "spoken in the recorded lecture";
inline constexpr const char* added = "named or implied by the lecture, stated in its textbook form";

}  // namespace optcheck::theorems
