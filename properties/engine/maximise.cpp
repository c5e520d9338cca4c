#include "properties/engine/maximise.hpp"

#include <nlopt.h>

#include <algorithm>
#include <exception>
#include <memory>
#include <vector>

namespace optcheck::properties::detail {

namespace {

struct Session {
  const Objective& objective;
  nlopt_opt optimiser;
  std::exception_ptr error{};  // It must not unwind through C.
};

double value_for_nlopt(unsigned n, const double* point, double* /*gradient*/, void* data) {
  Session& session = *static_cast<Session*>(data);
  try {
    if (const auto value = session.objective({point, n})) return *value;
  } catch (...) {
    session.error = std::current_exception();
  }
  nlopt_force_stop(session.optimiser);
  return 0;
}

std::vector<double> column(std::span<const Variable> box, double Variable::*member) {
  std::vector<double> values;
  for (const Variable& variable : box) values.push_back(variable.*member);
  return values;
}

}  // namespace

void maximise(std::span<const Variable> box, int budget, const Objective& objective) {
  if (box.empty() || budget < 1) return;
  constexpr std::size_t most_for_one_simplex = 12;
  const nlopt_algorithm algorithm =
      box.size() <= most_for_one_simplex ? NLOPT_LN_NELDERMEAD : NLOPT_LN_SBPLX;
  const std::unique_ptr<nlopt_opt_s, decltype(&nlopt_destroy)> optimiser(
      nlopt_create(algorithm, box.size()), nlopt_destroy);
  Session session{objective, optimiser.get()};
  nlopt_set_max_objective(optimiser.get(), value_for_nlopt, &session);
  nlopt_set_lower_bounds(optimiser.get(), column(box, &Variable::lowest).data());
  nlopt_set_upper_bounds(optimiser.get(), column(box, &Variable::highest).data());
  nlopt_set_initial_step(optimiser.get(), column(box, &Variable::first_step).data());
  nlopt_set_xtol_abs1(optimiser.get(), 0x1p-30);
  nlopt_set_ftol_rel(optimiser.get(), 1e-10);
  nlopt_set_maxeval(optimiser.get(), budget);
  std::vector<double> point = column(box, &Variable::start);
  double value = 0;
  nlopt_optimize(optimiser.get(), point.data(), &value);
  if (session.error) std::rethrow_exception(session.error);
}

}  // namespace optcheck::properties::detail
