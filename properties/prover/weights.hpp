#pragma once

#include "properties/prover/samples.hpp"

namespace optcheck::properties::detail::prover {

/// goal = Σ weight·fact + Σ weight·‖vector‖² + rest, with nothing negative wherever it has a value.
struct Identity {
  std::vector<kernel::Exact> weights;
  std::vector<std::pair<kernel::Exact, kernel::Vec>> squares;
  kernel::Exact rest;
};

/// Of a goal that is strict: the positions of the facts that are. One of those must have a weight,
/// or else something must be left over.
using Strictness = std::optional<std::vector<std::size_t>>;

/// The part of a form that has the i-th vector is pivot·‖vector‖², less what has not.
kernel::Vec completed_square(const kernel::Form& form, int i);

/// Finds the weights as rational functions of the numbers. `unknowns` are variables of the field,
/// one for each fact, and `guide` has their values at the first sample.
std::optional<Identity> identity_for(const tactics::Field& field, const kernel::Form& goal,
                                     const Strictness& strictness,
                                     const std::vector<kernel::Form>& facts,
                                     const std::vector<int>& unknowns,
                                     const std::vector<Values>& samples, const Values& guide,
                                     Budget& budget);

}  // namespace optcheck::properties::detail::prover
