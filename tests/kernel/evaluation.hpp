#pragma once

#include "tests/kernel/exact_instance.hpp"

// What the search and the kernel say, held against exact instances.

namespace optcheck::tests {

struct Evaluated {
  long count = 0;       ///< Of the facts, or of the lines, that had a value.
  std::string fault{};  ///< The first.
};

/// In each window of each line: every fact and every bound of a number must be true, every unknown
/// must exist, and a goal that is not negative must make its line true.
Evaluated evaluate_facts(const thm::Theorem& theorem, std::uint64_t seed, int instances);

/// Of the theorem in the kernel's strict form: all that is given must be true, and a line must be
/// true and have a value wherever what is shown for it is true.
Evaluated evaluate_statement(const thm::Theorem& theorem, std::uint64_t seed, int instances);

/// For a theorem that is proved: each line must have a value, and be true.
Evaluated evaluate_lines(const thm::Theorem& theorem, std::uint64_t seed, int instances);

}  // namespace optcheck::tests
