#pragma once

#include "properties/prover/potentials/ansatz.hpp"
#include "properties/windows/obligation.hpp"

namespace optcheck::properties::detail::prover {

/// The formulas of an ansatz at one index. A quantity that was not asked for is 0.
struct Reading {
  std::vector<windows::Scalar> quantities{};
  std::vector<kernel::Exact> factors{};
  kernel::Exact k{};
};

struct Probed {
  windows::Obligation obligation;
  std::vector<Reading> readings;
};

/// Evaluates an ansatz in the windows in which its potential would be derived and used.
class Probes {
 public:
  /// `so_far` has the lines that are derived, and `line` is to follow. Throws InputError.
  Probes(const thm::Block& so_far, const thm::Line& line, const Ansatz& ansatz, int first_k);

  /// The base and the step of an induction from that first k.
  std::vector<windows::Duty> induction() const {
    return windows::duties_of(theorem_, position_, true);
  }
  std::vector<windows::Duty> conclusion(bool is_stepped) const {
    return windows::duties_of(theorem_, position_ + 1, is_stepped);
  }

  /// With the `wanted` quantities at each of these steps from the duty's k. Throws OutOfReach.
  Probed in(const windows::Duty& duty, const std::vector<int>& offsets, const std::set<int>& wanted,
            const std::vector<windows::Restriction>& restrictions = {}) const;

 private:
  std::size_t quantities_;
  std::size_t factors_;
  int position_;
  thm::Theorem theorem_;
};

}  // namespace optcheck::properties::detail::prover
