#pragma once

#include "grading/results/grades.hpp"

namespace optcheck::cli::detail {

/// How each task went, the commonest failures, and who needs a second look.
std::string class_text(const grading::detail::Assignment& assignment,
                       std::span<const grading::detail::Grade> grades);

/// The same in full, with the scores and each student's feedback, as a page that needs nothing
/// else.
std::string class_page(const grading::detail::Assignment& assignment,
                       std::span<const grading::detail::Grade> grades);

}  // namespace optcheck::cli::detail
