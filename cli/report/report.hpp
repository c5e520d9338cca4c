#pragma once

#include "cli/output/documents.hpp"
#include "cli/output/terminal.hpp"

namespace optcheck::cli::detail {

struct ReportInput {
  Claims claims;
  Results results;
  properties::Settings settings;
  std::string head;  ///< From html_head.
  bool with_proofs;
  int jobs;
};

/// One self-contained page. It computes the proofs, the plots and the experiments.
std::string html_report(const ReportInput& input, const Terminal& terminal);

}  // namespace optcheck::cli::detail
