#pragma once

#include "properties/engine/judge.hpp"
#include "properties/proofs/certificate.hpp"
#include "properties/proofs/question.hpp"

namespace optcheck::properties::detail {

/// What is known of a worst case, in multiples of the question's scale. Neither end rests on the
/// solver's accuracy.
struct Enclosure {
  std::optional<Certificate> certificate{};  ///< Verified. Its bound is the upper end.
  std::optional<double> attained{};          ///< The lower end.
  std::optional<Judgement> run{};            ///< That attains it, transcribed.
  int digits = 0;                            ///< Of that run.
};

/// Takes in more inequalities, and then more digits, until the ends meet or about a minute's work
/// is done. `runner` runs the question's own bound.
Enclosure enclose_worst_case(const Question& question, const Runner& runner);

}  // namespace optcheck::properties::detail
