#pragma once

#include "properties/language/syntax.hpp"

namespace optcheck::properties::detail::thm {

/// How tightly a term holds together. One that is looser than its place needs brackets.
enum class Binding { assertion, sum, product, sign, power, atom };
Binding binding_of(const Term& term);

/// In ASCII, and such that parsing gives the same again.
std::string printed(const Term& term);
std::string printed(const Line& line);
std::string printed(const Block& block);

}  // namespace optcheck::properties::detail::thm
