#pragma once

#include "properties/engine/judge.hpp"
#include "properties/semidefinite/estimation.hpp"
#include "properties/single_k/certificate.hpp"
#include "properties/single_k/question.hpp"

namespace optcheck::properties::detail {

/// In the units of cost_of_sdp: about a minute. Work is counted and not timed, so that results can
/// be repeated.
inline constexpr double usual_work = 120;

/// What is known of a worst case. Neither end rests on the solver's accuracy.
struct Ends {
  std::optional<Rational> upper{};
  Multipliers multipliers{};         ///< That prove it. They have been verified.
  std::optional<double> attained{};  ///< The lower end.
  std::optional<Judgement> run{};    ///< That attains it, transcribed.
  int digits = 0;                    ///< Of that run.

  bool is_within(double width) const {
    return upper && attained && *attained >= (1 - width) * upper->get_d();
  }
};

/// A worst-case program, and how to get from its solutions to the two ends.
struct Enclosable {
  const Inequalities& inequalities;
  Estimation::Basis basis = Estimation::Basis::answers;
  std::function<Instance(const Configuration&)> realise{};  ///< Without it, only a bound is sought.
  /// The program's measure on a run, if it has one.
  std::function<std::optional<double>(const Ledger&)> reached{};
  std::function<bool(const Rational& bound, const Multipliers&)> may_keep;
  double work = usual_work;
  std::set<int> idle{};  ///< See Face.
};

/// Takes in more inequalities, and then more digits, until the ends meet or the work is done.
void narrow_ends(const Enclosable& program, const Runner& runner, Ends& ends);

/// In multiples of the question's scale. `runner` runs the question's own bound.
std::pair<Ends, std::optional<Certificate>> enclose_worst_case(const Question& question,
                                                               const Runner& runner);

}  // namespace optcheck::properties::detail
