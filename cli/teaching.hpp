#pragma once

#include "cli/commands.hpp"

namespace optcheck::cli::detail {

struct GradeOptions {
  std::string assignment;
  std::vector<std::string> paths;
  std::optional<std::string> out;
  std::optional<std::string> json;
  std::optional<std::string> junit;
  std::optional<std::string> gradescope;
  std::optional<std::uint64_t> seed;
  int jobs = 0;
  std::optional<std::string> python;
  std::optional<std::string> roster;
  std::string layout;
  bool no_sandbox = false;
  bool fresh = false;
};

struct StarterOptions {
  std::string assignment;
  std::string language = "python";
  std::string out;
};

struct BundleOptions {
  std::string assignment;
  std::string out;
  std::optional<std::uint64_t> seed;
};

struct NewOptions {
  std::string what;
  std::string name;
  bool in_cpp = false;
};

ExitCode grade(const GradeOptions& options);
ExitCode starter(const StarterOptions& options);
ExitCode bundle(const BundleOptions& options);
ExitCode make_new(const NewOptions& options);

}  // namespace optcheck::cli::detail
