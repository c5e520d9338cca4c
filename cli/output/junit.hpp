#pragma once

#include <cstdint>
#include <vector>

#include "cli/output/terminal.hpp"

namespace optcheck::cli::detail {

struct TestCase {
  std::string suite;
  std::string name;
  Style outcome;  ///< `bad` is a failure, and `doubtful` an error.
  std::string message;
  std::string details;
  double seconds = 0;
  std::pair<std::string, int> place{};  ///< The file and the line, if it has any.
};

using TestProperties = std::vector<std::pair<std::string, std::uint64_t>>;

std::string junit(const std::vector<TestCase>& tests, const TestProperties& properties);

}  // namespace optcheck::cli::detail
