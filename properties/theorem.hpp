#pragma once

// All that a theorem file includes.
#include "properties/bounds/methods.hpp"
#include "properties/claims/body.hpp"
#include "properties/problems/applications.hpp"
#include "properties/problems/detour.hpp"
#include "properties/problems/frames.hpp"
#include "properties/problems/kinked.hpp"
#include "properties/problems/nonconvex.hpp"
#include "properties/problems/operators.hpp"
#include "properties/problems/runs.hpp"
#include "properties/problems/span_methods.hpp"

/// Claims are written in this namespace, which sees the engine's vocabulary.
namespace optcheck::theorems {

using namespace properties;

}  // namespace optcheck::theorems
