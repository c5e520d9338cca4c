#pragma once

#include "properties/coq/writer.hpp"

// The two rules that Coq checks by computation. The prelude has a program for each, with a proof
// that it is sound. These write a step as data for that program.

namespace optcheck::properties::detail::coq {

struct Premise {
  Term formula;
  std::string proof;
};

std::string by_logic(Writer& writer, const std::vector<Premise>& premises, const Term& goal);
std::string by_algebra(Writer& writer, const std::vector<Premise>& premises, const Term& goal);

}  // namespace optcheck::properties::detail::coq
