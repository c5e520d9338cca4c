#pragma once

// All that a theorem file includes.
#include "properties/adversaries/frank_wolfe.hpp"
#include "properties/claims/body.hpp"
#include "properties/functions/frames.hpp"
#include "properties/functions/kinked.hpp"
#include "properties/functions/operators.hpp"
#include "properties/problems/applications.hpp"
#include "properties/problems/nonconvex.hpp"
#include "properties/routines/methods.hpp"
#include "properties/runs/runs.hpp"
#include "properties/runs/span_methods.hpp"

// Use, at the top level:
//
//   OPTCHECK_CLAIM("course.descent", {.title = "A gradient step lowers f"}) {
//     const auto p = composite_problem(given);
//     check.at_most(p.f(p.x0 - p.f.gradient(p.x0) / p.L), p.f(p.x0));
//   }

/// Claims are written in this namespace, which sees the engine's vocabulary.
namespace optcheck::theorems {

using namespace properties;

}  // namespace optcheck::theorems
