#pragma once

#include "properties/routines/routine.hpp"

// Puts a user's code in the place of the library's. These throw InputError.

namespace optcheck::properties::detail {

/// The claim with `library CALL` for its `library` line. The routine takes the name that the call
/// gives it, and must outlive the claim.
Claim with_own_method(const Claim& claim, std::string_view call, Routine& routine);

/// With the library's code for each member that is empty. The claim must use one of the others, or
/// else nothing that they do could fail it.
std::shared_ptr<const Subject> completed_for(const Claim& claim, Subject own);

}  // namespace optcheck::properties::detail
