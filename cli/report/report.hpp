#pragma once

#include "cli/output/documents.hpp"
#include "cli/output/terminal.hpp"
#include "cli/report/markup.hpp"

namespace optcheck::cli::detail {

struct ReportInput {
  Claims claims;
  Results results;
  properties::Settings settings;
  Head head;
  bool with_proofs;
  int jobs;
};

/// One self-contained page. It computes the proofs, the plots and the experiments.
std::string html_report(const ReportInput& input, const Terminal& terminal);

}  // namespace optcheck::cli::detail
