#pragma once

#include "grading/intake/submissions.hpp"

namespace optcheck::grading::detail {

/// Each entry that is named as Canvas names an upload, as a submission of its own. The newest comes
/// first. `known_ids` are those of the roster, and may be none.
std::vector<Submission> canvas_uploads(const std::vector<fs::path>& entries,
                                       const std::set<std::string>& known_ids);

}  // namespace optcheck::grading::detail
