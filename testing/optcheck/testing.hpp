#pragma once

// For testing your own solver with Catch2 and RapidCheck. Link optcheck::testing and
// Catch2::Catch2WithMain.
#include <optcheck/optcheck.hpp>
#include <optcheck/testing/catch.hpp>
#include <optcheck/testing/claims.hpp>
#include <optcheck/testing/compare.hpp>
#include <optcheck/testing/generators.hpp>

#include "properties/runs/runs.hpp"
