#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/run.hpp"
#include "properties/bounds/bound.hpp"
#include "properties/engine/settings.hpp"

namespace optcheck::cli {

enum class ExitCode {
  as_expected = 0,
  unexpected = 1,
  bad_input = 2,
  inconclusive = 3,
  own_fault = 4,  ///< The kernel and the sampler disagree.
};

/// The settings that were given on the command line.
struct Sampling {
  std::optional<std::uint64_t> seed;
  std::optional<int> cases;
  std::optional<int> digits;
  std::optional<int> effort;

  properties::Settings over(properties::Settings defaults = {}) const {
    defaults.seed = seed.value_or(defaults.seed);
    defaults.cases = cases.value_or(defaults.cases);
    defaults.digits = digits.value_or(defaults.digits);
    defaults.search_effort = effort.value_or(defaults.search_effort);
    return defaults;
  }
};

struct ListOptions {
  std::vector<std::string> patterns;
  std::optional<std::string> json;
  std::optional<std::string> markdown;
  std::optional<std::string> errata;
  std::optional<std::string> ctest{};
  std::vector<std::string> load{};
  std::optional<std::string> classes{};
};

struct CheckOptions {
  std::vector<std::string> patterns;
  Sampling sampling;
  int jobs = 0;  ///< One for each processor.
  int timeout = 60;
  std::optional<std::string> json;
  std::optional<std::string> junit;
  std::optional<std::string> html{};
  bool no_proofs = false;
  std::vector<std::string> load{};
  bool as_test = false;
};

struct ExplainOptions {
  std::string id;
  Sampling sampling;
  int timeout = 60;
  std::vector<std::string> load{};
  std::optional<std::string> latex{};
  bool beamer = false;
  std::optional<std::string> svg{};
};

struct ReplayOptions {
  std::string file;
  std::optional<int> digits;
  std::optional<std::string> json;
  std::vector<std::string> load{};
};

struct TryOptions {
  properties::Bound bound;
  Sampling sampling;
  std::optional<std::string> json;
  bool prove = false;
  std::vector<std::string> load{};
};

ExitCode list(const ListOptions& options);
ExitCode check(const CheckOptions& options);
ExitCode explain(const ExplainOptions& options);
ExitCode replay(const ReplayOptions& options);
ExitCode try_bound(const TryOptions& options);

}  // namespace optcheck::cli
