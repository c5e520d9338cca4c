// Line searches, matrices and Hessians: what a window answers for them, and their facts.

#include <fmt/format.h>

#include "properties/windows/unknowns.hpp"

namespace optcheck::properties::detail::windows {

namespace {

using Constant = std::function<Exact(const thm::Node&)>;

Named apart(const Named& a, const Named& b) {
  return {a.vector - b.vector, fmt::format("{} - ({})", a.name, b.name)};
}

/// The a with u = a·v.
std::optional<Exact> multiple_of(const Vec& u, const Vec& v) {
  const Exact a =
      v.terms.empty() ? 0 : u.coefficient(v.terms.begin()->first) / v.terms.begin()->second;
  return u == a * v ? std::optional(a) : std::nullopt;
}

}  // namespace

void Unknowns::state_equation(const std::string& reason, const std::string& left,
                              const std::string& right, const Form& difference,
                              const Source& source) {
  if (difference.terms.empty()) return;
  axiom(
      reason, left + " >= " + right, [difference] { return difference; }, source);
  axiom(
      reason, left + " <= " + right, [difference] { return Form() - difference; }, source);
}

Vec Unknowns::line_search(int function, const Named& x, const Named& d, const std::string& name) {
  for (const Application& known : applications_) {
    if (known.id == function && known.op == thm::Node::Op::line_search &&
        known.x.vector == x.vector && known.v.vector == d.vector)
      return known.answer.vector;
  }
  const Vec p =
      vector(name, words_.ask("line_search", subject(function), {term_of(x), term_of(d)}));
  return applications_
      .emplace_back(Application{function, thm::Node::Op::line_search, x, d, {p, name}})
      .answer.vector;
}

Vec Unknowns::hessian(int function, const Named& x, const Named& v) {
  for (const Application& known : applications_) {
    if (known.id == function && known.op == thm::Node::Op::hessian && known.x.vector == x.vector &&
        known.v.vector == v.vector)
      return known.answer.vector;
  }
  const std::string name =
      tidied(fmt::format("hess({}, {})*({})", symbol(function).name, x.name, v.name));
  const Vec product = vector(name, words_.ask("hess", subject(function), {term_of(x), term_of(v)}));
  return applications_
      .emplace_back(Application{function, thm::Node::Op::hessian, x, v, {product, name}})
      .answer.vector;
}

std::vector<std::pair<Named, Named>> Unknowns::hessians_of(int function) const {
  std::vector<std::pair<Named, Named>> all;
  for (const Application& known : applications_) {
    if (known.id == function && known.op == thm::Node::Op::hessian)
      all.emplace_back(known.x, known.v);
  }
  return all;
}

/// It is linear, so only the images of the unknown vectors are new.
Vec Unknowns::image(int matrix, bool is_adjoint, const Named& x) {
  const auto name_at = [&](const std::string& argument) {
    return tidied(fmt::format("{}{}*({})", symbol(matrix).name, is_adjoint ? "'" : "", argument));
  };
  Vec sum;
  for (const auto& [i, c] : x.vector.terms) {
    std::map<int, Vec>& images = images_[{matrix, is_adjoint}];
    if (!images.contains(i)) {
      const Term meaning =
          words_.ask(is_adjoint ? "adjoint" : "image", subject(matrix), {vector_meanings_[i]});
      images[i] = vector(name_at(vector_names_[i]), meaning);
    }
    sum = sum + c * images[i];
  }
  const Application used{matrix,
                         is_adjoint ? thm::Node::Op::adjoint : thm::Node::Op::image,
                         {},
                         x,
                         {sum, name_at(x.name)}};
  const auto is_it = [&](const Application& known) {
    return known.id == matrix && known.op == used.op && known.v.vector == x.vector;
  };
  if (std::ranges::none_of(applications_, is_it)) applications_.push_back(used);
  return sum;
}

void Unknowns::take_mean_values(int function, bool has_hessian) {
  const std::vector<Site> sites = sites_of(function);
  const std::string& f = symbol(function).name;
  for (const Site& a : sites) {
    for (const Site& b : sites) {
      const Named move = apart(a.x, b.x);
      if (sites.size() > 3 || move.vector.terms.empty()) continue;
      const std::vector<Term> ends{term_of(a.x), term_of(b.x)};
      const Form divergence = a.value - b.value - dot(b.slope.vector, move.vector);
      const std::string pair = fmt::format("({}, {}, {})", f, a.x.name, b.x.name);
      if (has_hessian) {
        const std::string name = tidied("taylor" + pair);
        const Vec product = hessian(
            function, {vector(name, words_.ask("taylor", subject(function), ends)), name}, move);
        state_equation("Taylor's theorem", "2*bregman" + pair,
                       fmt::format("dot({}, {})", applications_.back().answer.name, move.name),
                       2 * divergence - dot(product, move.vector),
                       source(function, "taylor", ends));
        continue;
      }
      const std::string name = tidied("mean_value" + pair);
      const Exact t = field_.add(
          {name, words_.ask("mean_value", subject(function), ends), {{0, true}}, {{1, true}}});
      const Named between{b.x.vector + t * move.vector,
                          fmt::format("{} + {}*({})", b.x.name, name, move.name)};
      state_equation(
          "the mean value theorem", fmt::format("2*{}*bregman{}", name, pair),
          fmt::format("dot({} - {}, {})", slope_name(function, between.name), b.slope.name,
                      move.name),
          2 * t * divergence - dot(slope(function, between) - b.slope.vector, move.vector),
          source(function, "mean_value", ends));
    }
  }
}

void Unknowns::state_operators(const Constant& constant) {
  for (const Application& used : std::vector(applications_)) {
    if (used.op == thm::Node::Op::line_search) state_line_search(used, constant);
    if (used.op == thm::Node::Op::hessian) state_hessian(used, constant);
  }
  for (const int id : subjects(thm::Symbol::Kind::matrix)) state_matrix(id, constant);
}

/// For a convex function with a gradient, that no point of the line is lower follows from the rest.
void Unknowns::state_line_search(const Application& search, const Constant& constant) {
  const auto& [id, op, x, d, p] = search;
  const thm::Symbol& f = symbol(id);
  const Form lowest = value(id, p);
  value(id, x);
  if (f.traits.is_differentiable) {
    for (const Named& along : {d, apart(p, x)})
      state_equation("the line search",
                     fmt::format("dot({}, {})", slope_name(id, p.name), along.name), "0",
                     dot(slope(id, p), along.vector), {});
    if (f.traits.is_convex) return;
    if (const Vec g = slope(id, x); f.traits.L && multiple_of(g, d.vector)) {
      const Exact L = constant(*f.traits.L);
      value(id, {x.vector - (1 / L) * g,
                 fmt::format("{} - {}/({})", x.name, slope_name(id, x.name), text_of(field_, L))});
    }
  }
  for (const Site& site : sites_of(id)) {
    if (const std::optional<Exact> a = multiple_of(site.x.vector - x.vector, d.vector))
      axiom(
          "the line search", fmt::format("{0}({1}) <= {0}({2})", f.name, p.name, site.x.name),
          [room = site.value - lowest] { return room; },
          source(id, "lowest", {field_.term_of(*a), term_of(x), term_of(d)}));
  }
}

void Unknowns::state_hessian(const Application& product, const Constant& constant) {
  const auto& [id, op, x, v, answer] = product;
  const thm::Class& traits = symbol(id).traits;
  const Form squares = dot(v.vector, v.vector);
  if (traits.is_convex) {
    const Exact mu = traits.mu ? constant(*traits.mu) : 0;
    axiom(
        "convexity",
        fmt::format("dot({0}, {1}) >= ({2})*norm({1})^2", answer.name, v.name, text_of(field_, mu)),
        [room = dot(answer.vector, v.vector) - mu * squares] { return room; },
        source(id, "least_curvature", {term_of(x), term_of(v)}));
  }
  if (!traits.L) return;
  const Exact L = constant(*traits.L);
  axiom(
      "smoothness",
      fmt::format("norm({})^2 <= ({})^2*norm({})^2", answer.name, text_of(field_, L), v.name),
      [room = L * L * squares - dot(answer.vector, answer.vector)] { return room; },
      source(id, "greatest_curvature", {term_of(x), term_of(v)}));
}

/// The bound on the norm is taken at each vector that the matrix was applied to, and at each
/// difference of two.
void Unknowns::state_matrix(int id, const Constant& constant) {
  const thm::Symbol& matrix = symbol(id);
  const bool is_symmetric = matrix.traits.is_symmetric;
  for (const auto& [i, image] : images_[{id, false}]) {
    for (const auto& [j, other] : images_[{id, !is_symmetric}]) {
      const std::vector<Term> pair{vector_meanings_[i], vector_meanings_[j]};
      const std::string left =
          fmt::format("dot({}*({}), {})", matrix.name, vector_names_[i], vector_names_[j]);
      const Form product = dot(image, Vec().add(j, 1));
      if (!is_symmetric || i < j)
        state_equation("the transpose", left,
                       fmt::format("dot({}, {}{}*({}))", vector_names_[i], matrix.name,
                                   is_symmetric ? "" : "'", vector_names_[j]),
                       product - dot(Vec().add(i, 1), other), source(id, "transpose", pair));
      if (matrix.origin == thm::Symbol::Origin::block && i <= j)
        state_equation("a projection", left,
                       fmt::format("dot({0}*({1}), {0}*({2}))", matrix.name, vector_names_[i],
                                   vector_names_[j]),
                       product - dot(image, other), source(id, "projection", pair));
    }
  }
  if (!matrix.traits.M) return;
  const Exact M = constant(*matrix.traits.M);
  const auto state_norm = [&](const Named& v, const Named& image, bool is_adjoint) {
    axiom(
        "the norm of the matrix",
        fmt::format("norm({})^2 <= ({})^2*norm({})^2", image.name, text_of(field_, M), v.name),
        [room = M * M * dot(v.vector, v.vector) - dot(image.vector, image.vector)] { return room; },
        source(id, is_adjoint ? "norm_of_transpose" : "norm", {term_of(v)}));
  };
  for (const Application& a : applications_) {
    if (a.id != id) continue;
    state_norm(a.v, a.answer, a.op == thm::Node::Op::adjoint);
    for (const Application& b : applications_) {
      if (b.id == id && b.op == a.op && &b < &a)
        state_norm(apart(a.v, b.v), apart(a.answer, b.answer), a.op == thm::Node::Op::adjoint);
    }
  }
}

}  // namespace optcheck::properties::detail::windows
