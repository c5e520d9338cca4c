#pragma once

#include "cli/commands.hpp"

namespace optcheck::cli::detail {

struct RunOptions {
  int jobs = 0;
  std::optional<std::string> python;
  bool no_sandbox = false;
};

struct GradeOptions : RunOptions {
  std::string assignment;
  std::vector<std::string> paths;
  std::optional<std::string> out;
  std::optional<std::string> json;
  std::optional<std::string> junit;
  std::optional<std::string> html;
  std::optional<std::string> gradescope;
  std::optional<std::uint64_t> seed;
  std::optional<std::string> roster;
  std::string layout;
  bool fresh = false;
};

struct StarterOptions {
  std::string assignment;
  std::string language = "python";
  std::optional<std::string> out;
  std::optional<std::string> latex;
  bool beamer = false;
};

struct BundleOptions {
  std::string assignment;
  std::string out;
  std::optional<std::uint64_t> seed;
  int minutes = 10;  ///< Gradescope's own default.
};

struct AuditOptions : RunOptions {
  std::string assignment;
  std::vector<std::string> reference;
};

struct NewOptions : RunOptions {
  std::string what;
  std::string name;
  bool in_cpp = false;
  std::optional<std::string> solution;
};

ExitCode grade(const GradeOptions& options);
ExitCode audit(const AuditOptions& options);
ExitCode starter(const StarterOptions& options);
ExitCode bundle(const BundleOptions& options);
ExitCode make_new(const NewOptions& options);

}  // namespace optcheck::cli::detail
