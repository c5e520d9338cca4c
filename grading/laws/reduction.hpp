#pragma once

#include "grading/laws/trial.hpp"

namespace optcheck::grading::detail {

/// The offence made small, and then seen again in a new process, where the student will paste it.
/// If it needs some of the cases `before` it, it comes with a few of those.
Offence reduced(const Offence& offence, std::vector<Instance> before, LawTrial& trial,
                Program& program);

}  // namespace optcheck::grading::detail
