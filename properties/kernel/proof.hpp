#pragma once

#include <optional>

#include "properties/kernel/fact.hpp"
#include "properties/kernel/notation.hpp"

// A claim in its strict form, and the check of its proof. Both are lines of text:
//
//   symbol a: number                 1 = assume 0 < a
//   given 0 < a                      2 = multiply #1 #1
//   show 0 < a^2                     3 = algebra #2 0 < a^2
//
// A step names a rule of Fact, then earlier steps, and then the rule's term if it has one. A proof
// may declare further symbols.

namespace optcheck::properties::detail::kernel {

/// Whatever its symbols stand for, if all that is given is true then so is all that is shown.
struct Claim {
  Symbols symbols{};
  std::vector<Term> givens{};
  std::vector<Term> shows{};
};

inline constexpr std::size_t most_proof_lines = 200'000;

/// A line of a proof, and what it derives.
struct Step {
  std::string rule;
  std::vector<std::size_t> premises;  ///< Among the steps.
  std::optional<Term> term;
  Fact fact;
};

// These throw OutOfReach, with the line at fault.
Claim read_claim(const std::vector<std::string>& lines);
std::vector<Step> read_steps(const Claim& claim, const std::vector<std::string>& proof);
/// Returns only if the claim is true.
void check(const Claim& claim, const std::vector<std::string>& proof);

std::vector<std::string> printed(const Claim& claim);

/// The rule of that name.
Fact by_rule(std::string_view rule, const std::vector<Fact>& facts, const std::vector<Term>& terms);

}  // namespace optcheck::properties::detail::kernel
