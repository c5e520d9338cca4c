#pragma once

#include "properties/statement/vocabulary.hpp"
#include "properties/tactics/field.hpp"

// Unknowns and facts are named by formulas of the theorem language, so that a derivation can be
// read. Certificates of format 2 hold those names.

namespace optcheck::properties::detail::windows {

using kernel::constant_form;
using kernel::Exact;
using kernel::Form;
using kernel::one;
using kernel::OutOfReach;
using kernel::Polynomial;
using kernel::Term;
using kernel::Vec;
using statement::decimal_value;
using tactics::Bound;
using tactics::Field;
using tactics::Signs;
using tactics::Variable;

/// ks·k + offset.
struct Index {
  int ks = 0;
  int offset = 0;

  Index operator+(int steps) const { return {ks, offset + steps}; }
  auto operator<=>(const Index&) const = default;  // NOLINT(modernize-use-nullptr)
};

/// The values of k and of the variables of sums.
using At = std::array<Index, thm::most_indices>;

/// Throws OutOfReach if it is none.
thm::Term term_in(const std::string& text);

/// Without needless brackets.
std::string tidied(const std::string& formula);

/// `k` is how the symbolic index is written, and `bound` how the variables of a `for all` are.
std::string text_of(const Index& index, const std::string& k);
std::string text_of(const thm::Theorem& theorem, const thm::Node& node, const At& at,
                    const std::string& k, const std::map<int, std::string>& bound = {});
/// As a product of its factors.
std::string text_of(const Field& field, const Exact& number);

/// The other way. A divisor in it may be 0 somewhere. Throws OutOfReach if it is no such formula.
Exact number_in(const Field& field, const std::string& text);

}  // namespace optcheck::properties::detail::windows
