#pragma once

#include "cli/output/terminal.hpp"
#include "properties/engine/json.hpp"
#include "properties/single_k/least_constant.hpp"

namespace optcheck::cli::detail {

/// A claim with a ?, and what was found for it.
struct Answered {
  std::string id;
  properties::detail::LeastConstant constant;
  std::optional<properties::Claim> claim;  ///< With the constant that is proved.

  std::string sentence() const;
  properties::Json json() const;
};

/// Of the loaded claims that the patterns match, or all if there is no pattern. A pattern that
/// matches no other claim is taken out.
std::vector<Answered> answer_open_claims(std::vector<std::string>& patterns, int budget, int jobs,
                                         const Terminal& terminal);

}  // namespace optcheck::cli::detail
