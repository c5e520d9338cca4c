#pragma once

#include <optional>
#include <string>
#include <vector>

#include "properties/engine/settings.hpp"

namespace optcheck::cli {

enum class ExitCode { as_expected = 0, unexpected = 1, bad_input = 2, inconclusive = 3 };

/// Parses the command line and runs the command, on the claims that are linked into the program.
int run(int argc, const char* const* argv);

struct ListOptions {
  std::vector<std::string> patterns;
  std::optional<std::string> json;
  std::optional<std::string> markdown;
  std::optional<std::string> errata;
};

struct CheckOptions {
  std::vector<std::string> patterns;
  properties::Settings settings;
  int jobs = 0;  ///< One for each processor.
  int timeout = 60;
  std::optional<std::string> json;
  std::optional<std::string> junit;
};

struct ExplainOptions {
  std::string id;
  properties::Settings settings;
  int timeout = 60;
};

struct ReplayOptions {
  std::string file;
  std::optional<int> digits;
  std::optional<std::string> json;
};

ExitCode list(const ListOptions& options);
ExitCode check(const CheckOptions& options);
ExitCode explain(const ExplainOptions& options);
ExitCode replay(const ReplayOptions& options);

}  // namespace optcheck::cli
