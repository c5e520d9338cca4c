#pragma once

#include "grading/laws/trial.hpp"

namespace optcheck::grading::detail {

/// The cases that decide a law. They are the same on every seed, so a borderline answer has one
/// mark. Small ones come first, and the hard ones last.
class Cases {
 public:
  /// Throws InputError if there is none, unless the law is optional.
  Cases(const Assignment& assignment, const Task& task, const Law& law, bool with_hard_ones);

  bool is_empty() const { return ahead_.empty(); }
  const Instance& first() const { return ahead_[0]; }

  /// Of those that are drawn ahead, the last few.
  std::span<const Instance> largest() const {
    return std::span(ahead_).last(std::min<std::size_t>(ahead_.size(), 8));
  }

  /// Goes through them until `is_wanted` says so, and returns whether it did.
  bool any(LawTrial& trial, const std::function<bool(const Instance&)>& is_wanted) const;

  /// The seed's own cases are there to catch a table of the deciding ones, and cost the task only
  /// if most of nine fail. A function that is wrong on a share p of all inputs passes n deciding
  /// cases and fails here with a chance of about 126·p⁵·(1 − p)ⁿ, which is below 4e-5 from n = 35.
  std::optional<Offence> offence_on_most_seeded(LawTrial& trial, Program& program,
                                                std::uint64_t seed) const;

  /// Like `any`, for a quarter as many cases that the seed draws. They decide nothing, and show
  /// whether other deciding cases would have given another mark.
  bool any_other(LawTrial& trial, std::uint64_t seed,
                 const std::function<bool(const Instance&)>& is_wanted) const;

 private:
  std::optional<Instance> random_case(LawTrial& trial, int number, int& index) const;
  void add_corners(LawTrial& trial, const Law& law);
  void decide_faults(LawTrial& trial, const Law& law);

  int in_all_;
  int random_;
  std::vector<Instance> ahead_;  ///< The first of the random ones.
  int next_index_ = 0;
  std::vector<Instance> hard_;
};

}  // namespace optcheck::grading::detail
