#pragma once

#include "properties/statement/hypothesis.hpp"

// What is given of a noise, where the symbols stand for random points and means. For X and Y that
// are settled before the n-th term is drawn:
//
//   noise e[k]                ⟨e(n), Y⟩ = 0
//   noise h[k]: term(f, m)    h(n, X) = f(X), and ⟨∇h(n, X), Y⟩ = ⟨∇f(X), Y⟩
//   noise P[k]: block(m)      m·⟨P(n, X), Y⟩ = ⟨X, Y⟩
//
// There is such a law for every X and Y, so a proof names those that it wants.

namespace optcheck::properties::detail::statement {

/// Some `step` or `show` is read of means.
bool shows_means(const thm::Theorem& theorem);

/// A point depends on no term of the noise past this index.
struct Dependence {
  int noise;
  Term last;
};

/// Nothing if that is not known of some part of the point.
std::optional<std::vector<Dependence>> dependences_of(const Vocabulary& words, const Term& point);

/// Under the premises that the points are settled, and for every k if it has that. Nothing if no
/// law is about such points.
std::optional<Term> law_of_noise(const Vocabulary& words, int noise, const Term& index,
                                 const std::vector<Term>& points);

bool is_law_of_noise(const Vocabulary& words, const Term& formula);

inline Hypothesis as_given(const Term& law) {
  return {.variables = {},
          .body = law,
          .use = Hypothesis::Use::on_request,
          .source = Hypothesis::Source::noise};
}

}  // namespace optcheck::properties::detail::statement
