#include "grading/laws/submitted.hpp"
#include "properties/interpolation/hull.hpp"
#include "theorems/prox/definition.hpp"

namespace optcheck::grading::detail {

namespace {

using Code = Implementation<double>;

const Code& ours() { return library<double>(); }

/// v = y + αs with s ∈ ∂r(y) has the prox y, and every v is of that form.
void inverts_subgradient_step(Checks& check, const Regulariser<double>& r, const Scalar& alpha) {
  const auto [y, s] = r.tangent("y");
  check.equal(r.prox(y + alpha * s, alpha), y);
}

constexpr const char* no_penalty_field = "lam = 0";

/// With lam = 0 every prox is the identity. The point has a 0, where a quotient would be 0/0.
void leaves_point_alone(Draws& given, Checks& check, Attempt& attempt, const std::string& kind) {
  given.assume(attempt.passes("lam"));
  given.integer(no_penalty_field, 0, 0);
  const int n = attempt.dimension(given, "n", 4) + 1;
  Plain x = Plain::LinSpaced(n, 0, n - 1);
  x[1] = -1;
  const Value point = kind == "nuclear" ? Value(Matrix<double>(x.asDiagonal())) : Value(x);
  std::vector<Value> arguments{point, given.scale("alpha", -4, 3).value(), 0.0};
  if (kind == "group l2") {
    Groups groups{{0}, {}};
    for (Index i = 1; i < n; ++i) groups[1].push_back(i);
    arguments.emplace_back(groups);
  }
  attempt.hint("With lam = 0 nothing is penalised, so the point must come back unchanged.");
  check.equal(as_point(attempt.call(arguments, point)), as_point(point));
}

std::vector<Law> prox_laws(const std::string& kind) {
  const auto draw = [kind](Draws& given, const Attempt& attempt) {
    const bool is_matrix = kind == "nuclear";
    const int rows = attempt.dimension(given, "n", is_matrix ? 4 : 8);
    const auto space =
        moderate_space(given, rows * (is_matrix ? attempt.dimension(given, "columns", 4) : 1));
    return std::pair(
        space, is_matrix ? nuclear_regulariser(given, space, given.scale("lambda", -6, 3), rows)
                         : regulariser_of_kind(given, space, kind));
  };
  std::vector<Law> laws{
      {"prox.characterisation",
       "prox(v, alpha) = y exactly when (v - y)/alpha is a subgradient of r at y.", 2,
       [draw](Draws& given, Checks& check, Attempt& attempt) {
         const auto [space, r] = draw(given, attempt);
         inverts_subgradient_step(check, r, given.scale("alpha", -4, 3) * space.length);
       }},
      {"prox.unique", "prox(v, alpha) minimises r(u) + |u - v|^2/(2 alpha) over u.", 1,
       [draw](Draws& given, Checks& check, Attempt& attempt) {
         const auto [space, r] = draw(given, attempt);
         const Scalar alpha = given.scale("alpha", -4, 3) * space.length;
         const Vec v = theorems::prox_input(given, space, r, alpha, "v");
         const Vec p = r.prox(v, alpha);
         theorems::beats(check, r, v, alpha, p, r.point_near("z", p));
       }}};
  for (Law& law : laws) {
    law.corners = {{{{no_penalty_field, {0}}}}};
    law.body = [kind, usual = law.body](Draws& given, Checks& check, Attempt& attempt) {
      given.has(no_penalty_field) ? leaves_point_alone(given, check, attempt, kind)
                                  : usual(given, check, attempt);
    };
  }
  return laws;
}

std::vector<Law> projection_laws(const std::string& kind) {
  return {
      {"stays-inside", "A point of the set is its own projection.", 1,
       [kind](Draws& given, Checks& check, Attempt& attempt) {
         const auto C = set_of_kind(given, moderate_space(given, attempt.dimension(given)), kind);
         const Vec x = C.point("x");
         const Vec p = C.project(x);
         attempt.hint(std::string("x is already inside the set, so it must come back unchanged.") +
                      (kind == "simplex" ? " Its threshold is 0, and no entry is clipped." : ""));
         check.equal(p, x);
       }},
      {"prox.projection", "The projection is the point of the set that is nearest to x.", 3,
       [kind](Draws& given, Checks& check, Attempt& attempt) {
         const Scalar length = given.scale("length", -3, 7);
         // Entries stay below 4096, where doubles are dense enough for a bisection to 1e-12 to end.
         const Space<double> space{attempt.dimension(given), length, min(length, 16)};
         inverts_subgradient_step(check, indicator(given, space, set_of_kind(given, space, kind)),
                                  1);
         if (kind == "simplex") {
           attempt.hint(
               "The answer is max(x - t, 0), for the one threshold t that makes its sum equal "
               "to total. "
               "t may be negative, and it may be that no entry is clipped.");
         }
       }}};
}

std::vector<Law> linear_oracle_laws(const std::string& kind) {
  return {{"fw.oracle",
           "The answer s lies in the set, and no point of the set has a smaller <g, s>.", 3,
           [kind](Draws& given, Checks& check, Attempt& attempt) {
             const int n = attempt.dimension(given);
             const auto C = set_of_kind(given, moderate_space(given, n), kind);
             const Scalar size = given.scale("size", -3, 7);
             const Vec g = size * given.vector("g", n);
             const Vec best = Vec::of(
                 dynamic_cast<const SubmittedSet&>(*C.oracle).library().minimise_linear(g.value()));
             attempt.require(fmt::format("any point of the set with <g, s> = {}, such as {}",
                                         shown(dot(g, best)), Value(best.value()).shown()));
             const Vec s = C.minimise_linear(g);
             attempt.hint_if_returned((-best).value().eval(),
                                      "That point maximises <g, s>. The oracle minimises it.");
             check.at_most(C.distance_outside(s), 0);
             check.at_most(dot(g, s), dot(g, best));
           }}};
}

TaskKind set_kind(std::string name, const std::string& set, std::vector<std::string> parameters,
                  std::string description) {
  const bool projects = name.starts_with("project");
  return {std::move(name),
          std::move(parameters),
          Returns::vector,
          std::move(description),
          projects ? projection_laws(set) : linear_oracle_laws(set),
          [](Code& code, Attempt& attempt) {
            code.box = [&](const Plain& lo, const Plain& hi) {
              return SubmittedSet(attempt, ours().box(lo, hi), {lo, hi});
            };
            code.l1_ball = [&](double radius) {
              return SubmittedSet(attempt, ours().l1_ball(radius), {radius});
            };
            code.l2_ball = [&](double radius) {
              return SubmittedSet(attempt, ours().l2_ball(radius), {radius});
            };
            code.simplex = [&](Index n, double total) {
              return SubmittedSet(attempt, ours().simplex(n, total), {total});
            };
          }};
}

TaskKind prox_kind(std::string name, const std::string& regulariser,
                   std::vector<std::string> parameters, const std::string& r) {
  return {std::move(name),
          std::move(parameters),
          regulariser == "nuclear" ? Returns::matrix : Returns::vector,
          "The prox with step alpha: the minimiser of r(u) + |u - x|^2/(2 alpha), for " + r +
              " lam may be 0.",
          prox_laws(regulariser),
          [](Code& code, Attempt& attempt) {
            code.l1_norm = [&](double lam) {
              return SubmittedProx(attempt, ours().l1_norm(lam), {lam});
            };
            code.squared_l2_norm = [&](double lam) {
              return SubmittedProx(attempt, ours().squared_l2_norm(lam), {lam});
            };
            code.group_l2_norm = [&](double lam, const Groups& groups) {
              return SubmittedProx(attempt, ours().group_l2_norm(lam, groups), {lam, groups});
            };
            code.nuclear_norm = [&](double lam, Index rows, Index columns) {
              return SubmittedProx(attempt, ours().nuclear_norm(lam, rows, columns), {lam}, rows);
            };
          }};
}

void l1_subgradient_law(Draws& given, Checks& check, Attempt& attempt) {
  const auto space = moderate_space(given, attempt.dimension(given));
  const Plain x = space.point(given, "x").value();
  attempt.require("sign(x[i]) where x[i] is not 0, and anything from -1 to 1 where it is");
  const Vec g = as_point(attempt.call({x}, Plain(x.cwiseSign())));
  for (int i = 0; i < space.n; ++i) {
    check.equal(g[i], x[i] == 0 ? max(-1, min(g[i], 1)) : Scalar(x[i] > 0 ? 1 : -1));
  }
}

/// The data lie on a grid, so that ties are exact in any order of operations.
void max_affine_subgradient_law(Draws& given, Checks& check, Attempt& attempt) {
  const int n = attempt.dimension(given, "n", 5);
  const int m = attempt.dimension(given, "m", 6);
  const Matrix<double> A = given.matrix("A", m, n);
  const Plain x = given.vector("x", n).value();
  const Plain values = given.vector("Ax + b", m).value();
  std::vector<Index> active;
  for (Index i = 0; i < m; ++i) {
    if (values[i] == values.maxCoeff()) active.push_back(i);
  }
  Matrix<double> slopes(n, active.size());
  for (Index i = 0; i < slopes.cols(); ++i) slopes.col(i) = A.row(active[i]).transpose();
  attempt.require(active.size() == 1 ? Value(Plain(slopes)).shown()
                                     : "any convex combination of the rows " +
                                           Value(Matrix<double>(slopes.transpose())).shown());
  const Plain b = values - optcheck::detail::times(A, x);
  const Vec g = as_point(attempt.call({A, b, x}, Plain(slopes.col(0))));
  check.equal(g, Vec::of(Hull<double>(slopes).nearest(g.value())));
}

Plain on_simplex(Draws& given, const std::string& name, int n, double floor) {
  Plain weights = given.fractions(name, n).value().array() + floor;
  if (weights.sum() == 0) weights[0] = 1;
  return weights / weights.sum();
}

void divergence_law(Draws& given, Checks& check, Attempt& attempt) {
  const int n = attempt.dimension(given);
  const Plain x = on_simplex(given, "x", n, 0);
  const Plain y = on_simplex(given, "y", n, 0x1p-6);
  const auto entropy = ours().entropy_map();
  const double right = entropy->divergence(x, y);
  const Vec answer = as_point(attempt.call({x, y}, right));
  attempt.hint_if_returned(entropy->divergence(y, x),
                           "That is kl(y, x): the arguments are swapped.");
  attempt.hint_if_returned(right / std::log(2), "That is in bits. Use the natural logarithm.");
  check.equal(answer[0], Scalar(right, right + n));
}

Law entropic_step_law(std::string name, std::string statement, double slope) {
  return {std::move(name), std::move(statement), 2,
          [slope](Draws& given, Checks& check, Attempt& attempt) {
            const int n = attempt.dimension(given);
            const Plain x = on_simplex(given, "x", n, 0x1p-6);
            const Plain g = slope * given.vector("g", n).value();
            const double gamma = given.scale("gamma", -3, 1).value();
            const auto entropy = ours().entropy_map();
            if (slope > 1)
              attempt.hint(
                  "exp overflows above 709 and vanishes below -745. Subtract the least g[i] from g "
                  "first: the normalisation cancels it.");
            const Plain right = entropy->step(x, g, gamma);
            const Vec answer = as_point(attempt.call({x, g, gamma}, right));
            attempt.hint_if_returned(entropy->step(x, -g, gamma),
                                     "That step goes up the gradient. The exponent is -gamma*g.");
            attempt.hint_if_returned(entropy->step(x, g, 1), "That is the answer for gamma = 1.");
            check.equal(answer, Vec::of(right));
          }};
}

}  // namespace

std::vector<TaskKind> library_kinds() {
  return {
      prox_kind("prox_l1", "l1", {"x", "alpha", "lam"}, "r(u) = lam*|u|_1."),
      prox_kind("prox_squared_l2", "squared l2", {"x", "alpha", "lam"}, "r(u) = (lam/2)*|u|^2."),
      prox_kind("prox_group_l2", "group l2", {"x", "alpha", "lam", "groups"},
                "r(u) = lam * the sum of |u[group]| over the groups, which are lists of indices "
                "from 0 that partition x."),
      prox_kind("prox_nuclear", "nuclear", {"X", "alpha", "lam"},
                "r(U) = lam * the sum of the singular values of U. The matrix need not be square."),
      set_kind("project_box", "box", {"x", "lo", "hi"},
               "The nearest point to x with lo <= u <= hi, entry by entry."),
      set_kind("project_l2_ball", "l2 ball", {"x", "radius"},
               "The nearest point to x with |u| <= radius."),
      set_kind("project_l1_ball", "l1 ball", {"x", "radius"},
               "The nearest point to x with |u|_1 <= radius."),
      set_kind("project_simplex", "simplex", {"x", "total"},
               "The nearest point to x with u >= 0 and sum(u) = total."),
      set_kind("lmo_simplex", "simplex", {"g", "total"},
               "Any s that minimises <g, s> subject to s >= 0 and sum(s) = total."),
      set_kind("lmo_l1_ball", "l1 ball", {"g", "radius"},
               "Any s that minimises <g, s> subject to |s|_1 <= radius."),
      set_kind("lmo_l2_ball", "l2 ball", {"g", "radius"},
               "Any s that minimises <g, s> subject to |s| <= radius. g may be 0."),
      {"subgrad_l1",
       {"x"},
       Returns::vector,
       "Any subgradient of |x|_1 at x.",
       {{"subdiff.abs", "The subdifferential of |t| is {sign t} off zero, and [-1, 1] at zero.", 3,
         l1_subgradient_law}}},
      {"subgrad_max_affine",
       {"A", "b", "x"},
       Returns::vector,
       "Any subgradient of max(Ax + b) at x.",
       {{"subdiff.max",
         "The subgradients of max(Ax + b) are the convex hull of the rows of A that attain the "
         "maximum.",
         3, max_affine_subgradient_law}}},
      {"kl",
       {"x", "y"},
       Returns::real,
       "The sum of x[i]*ln(x[i]/y[i]), with 0 ln 0 = 0, for x and y in the unit simplex and y > 0.",
       {{"bregman.kl", "kl(x, y) is the sum of x[i]*ln(x[i]/y[i]), with 0 ln 0 = 0.", 3,
         divergence_law}}},
      {"entropic_step",
       {"x", "g", "gamma"},
       Returns::vector,
       "The minimiser of gamma*<g, u> + kl(u, x) over the unit simplex, for x > 0. The entries of "
       "g may be in the thousands.",
       {entropic_step_law("mirror.step-optimality",
                          "The step is x*exp(-gamma*g), divided by its sum.", 1),
        entropic_step_law(
            "no-overflow",
            "The step is x*exp(-gamma*g), divided by its sum, also where exp would overflow.",
            1000)}}};
}

}  // namespace optcheck::grading::detail
