#pragma once

#include "grading/methods/method.hpp"

namespace optcheck::grading::detail {

/// The rules that are inequalities, and have a name.
std::vector<std::string> stopping_rule_names();

/// The method with x freed, whose one `show` is the rule. `stop` is a name or an inequality.
/// Nothing for no rule, and for the duality gap. Throws BadKey.
std::optional<Recipe> stopping_rule_of(const Method& method, const std::string& stop);

}  // namespace optcheck::grading::detail
