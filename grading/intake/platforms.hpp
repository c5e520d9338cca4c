#pragma once

#include "grading/intake/submissions.hpp"

namespace optcheck::grading::detail {

/// The submissions among some files and folders, if those are named as Canvas, Moodle or Gradescope
/// names a download's; otherwise none. Each `path` is that of its first upload.
std::vector<Submission> platform_submissions(const std::vector<fs::path>& entries,
                                             const std::set<std::string>& canvas_ids);

}  // namespace optcheck::grading::detail
