#pragma once

#include "properties/theorem.hpp"

/// OPTCHECK_MORE_CASES("topic.name") { body }
///
/// Half of the cases of a claim in a theorem file come from this body. It plants what a draw seldom
/// hits, or holds the library's own operators to the claim.
#define OPTCHECK_MORE_CASES(id) OPTCHECK_CLAIM(id, {.related = (id)})
