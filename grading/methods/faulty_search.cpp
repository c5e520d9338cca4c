#include "grading/methods/faulty_search.hpp"

namespace optcheck::grading::detail {

bool FaultySearch::accepts(const Plain& x, const Plain& g, const Plain& y) const {
  using enum SearchFault;
  const Plain d = y - x;
  const double rise = fault_ == tests_whole_objective
                          ? problem_.objective(y) - problem_.objective(x)
                          : problem_.f.value.answer(y) - problem_.f.value.answer(x);
  const double linear = fault_ == lacks_linear_term ? 0 : g.dot(d);
  const double square = fault_ == lacks_square ? 0 : L_ / 2 * d.squaredNorm();
  return rise <= linear + square + 1e-12;
}

Plain FaultySearch::step_from(const Plain& x, const Plain& g) {
  using enum SearchFault;
  constexpr double largest_estimate = 1e12;
  const auto trial = [&] { return problem_.r.prox.answer(x - g / L_, 1 / L_); };
  const int most_shrinks = fault_ == never_shrinks ? 0 : fault_ == shrinks_once ? 1 : longest_run;
  Plain y = trial();
  for (int i = 0; i < most_shrinks && L_ < largest_estimate && !accepts(x, g, y); ++i) {
    L_ *= growth_;
    if (fault_ != keeps_rejected_point) y = trial();
  }
  return y;
}

}  // namespace optcheck::grading::detail
