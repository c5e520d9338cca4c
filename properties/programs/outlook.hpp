#pragma once

#include "properties/claims/body.hpp"
#include "properties/language/theorem.hpp"

namespace optcheck::properties::detail::thm {

/// Long runs vouch for a claim only if their families are as bad as the exact worst case. Where
/// they are not, that is computed at k = 3, 6, 12, 24 and 48, within the range of its line or
/// before it, and continued from there. `reached` is the largest measured/bound of the long runs.
Body::Outlook outlook_for(const Theorem& theorem, double reached);

}  // namespace optcheck::properties::detail::thm
