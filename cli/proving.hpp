#pragma once

#include "cli/commands.hpp"
#include "cli/output/proofs.hpp"

namespace optcheck::cli::detail {

struct WorstCaseOptions {
  std::string method;
  std::string measure;
  int k = 0;
  std::optional<std::string> step;
  std::optional<std::string> mu;
  std::optional<std::string> certificate;
  std::optional<std::string> json;
};

struct ProveOptions {
  std::vector<std::string> patterns;
  std::string k = usual_proof_range;
  std::optional<std::string> out;
  std::optional<std::string> json;
  int jobs = 0;
};

struct VerifyOptions {
  std::vector<std::string> files;
};

ExitCode worst_case(const WorstCaseOptions& options);
ExitCode prove(const ProveOptions& options);
ExitCode verify(const VerifyOptions& options);

}  // namespace optcheck::cli::detail
