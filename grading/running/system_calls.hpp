#pragma once

namespace optcheck::grading::detail {

/// Writes a seccomp program that forbids new processes, sockets, signals to others, and memory that
/// the limit on the address space would not count. Returns false, with errno, if it cannot.
bool export_system_call_filter(int descriptor);

/// Puts the same into force in this process.
bool load_system_call_filter();

}  // namespace optcheck::grading::detail
