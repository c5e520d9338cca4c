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

/// The styles and scripts, with Debian's KaTeX, its fonts and Chart.js inlined. Throws InputError
/// if those are not installed.
std::string html_head();

}  // namespace optcheck::cli::detail
