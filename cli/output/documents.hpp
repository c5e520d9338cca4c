#pragma once

#include <span>

#include "properties/claims/registry.hpp"
#include "properties/engine/result.hpp"
#include "properties/engine/settings.hpp"

// Claims and results as whole files. Where there are both, they are in the same order.
namespace optcheck::cli {

using Claims = std::span<const properties::Claim* const>;
using Results = std::span<const properties::Result>;

std::string list_json(const properties::Catalogue& catalogue, Claims claims);

std::string check_json(const properties::Catalogue& catalogue, Claims claims, Results results,
                       const properties::Settings& settings);

/// For a command with one result.
std::string result_json(const properties::Claim& claim, const properties::Result& result,
                        const properties::Settings& settings);

/// A surprise is a failure, and an inconclusive claim an error.
std::string check_junit(Claims claims, Results results, const properties::Settings& settings);

std::string claims_markdown(const properties::Catalogue& catalogue, Claims claims);
std::string errata_markdown(const properties::Catalogue& catalogue, Claims claims);

namespace detail {
/// The axioms of the program's classes, and of those that have been loaded.
std::string classes_markdown();
}  // namespace detail

}  // namespace optcheck::cli
