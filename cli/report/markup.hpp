#pragma once

#include "cli/report/plot.hpp"

// Pieces of HTML. Whatever text they are given stays text.

namespace optcheck::cli::detail {

std::string html_escaped(std::string_view text);

/// Prose, with what stands between dollar signs marked for KaTeX.
std::string html_prose(std::string_view text);

/// A canvas for each, which carries its data.
std::string html_plots(const std::vector<Plot>& plots);

std::string html_figure(const Figure& figure);

struct Head {
  std::string html;
  bool has_plots = false;
  std::vector<std::string> left_out;  ///< What the page lacks, and why.
};

/// The styles and scripts, with Debian's KaTeX, its fonts and Chart.js inlined if they are there.
Head html_head();

}  // namespace optcheck::cli::detail
