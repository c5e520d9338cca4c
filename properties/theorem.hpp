#pragma once

// All that a theorem file includes.
#include "properties/adversaries/frank_wolfe.hpp"
#include "properties/bounds/methods.hpp"
#include "properties/claims/body.hpp"
#include "properties/functions/frames.hpp"
#include "properties/functions/kinked.hpp"
#include "properties/functions/operators.hpp"
#include "properties/problems/applications.hpp"
#include "properties/problems/nonconvex.hpp"
#include "properties/runs/runs.hpp"
#include "properties/runs/span_methods.hpp"

/// Claims are written in this namespace, which sees the engine's vocabulary.
namespace optcheck::theorems {

using namespace properties;

}  // namespace optcheck::theorems
