// All that the kernel takes for granted about functions and sets. theorems/axioms.thm states each
// as a claim, so that it is sampled too.

#include <fmt/format.h>

#include <span>

#include "properties/kernel/unknowns.hpp"

namespace optcheck::properties::detail::kernel {

namespace {

using SymbolKind = thm::Symbol::Kind;

Form squares(const Vec& v) { return dot(v, v); }

Named difference(const Named& a, const Named& b) {
  return {a.vector - b.vector, fmt::format("({}) - ({})", a.name, b.name)};
}

}  // namespace

void Unknowns::axiom(const char* reason, std::string statement, std::function<Form()> form) {
  facts_.push_back({reason, std::move(statement), std::move(form), true});
}

/// D is f(a) − f(b) − ⟨g, a − b⟩, for the slope g at b.
void Unknowns::state_pair(int id, const Answer& a, const Answer& b, const Constants& constant) {
  const thm::Symbol& f = theorem_.symbols[id];
  const thm::Class& traits = f.traits;
  const Named move = difference(a.x, b.x);
  const Named change = difference(a.slope, b.slope);
  const auto D = [=] { return a.value - b.value - dot(b.slope.vector, move.vector); };
  const std::string D_text = traits.is_differentiable
                                 ? fmt::format("bregman({}, {}, {})", f.name, a.x.name, b.x.name)
                                 : fmt::format("{0}({1}) - {0}({2}) - dot({3}, {4})", f.name,
                                               a.x.name, b.x.name, b.slope.name, move.name);
  const std::string move_text = "norm(" + move.name + ")^2";

  std::pair<Exact, std::string> mu =
      traits.mu ? constant(*traits.mu) : std::pair<Exact, std::string>(0, "0");
  if (traits.is_convex) {
    axiom(traits.mu ? "strong convexity" : "convexity",
          D_text + " >= " + (traits.mu ? '(' + mu.second + ")/2*" + move_text : "0"),
          [=] { return D() - (mu.first / 2) * squares(move.vector); });
  }
  if (!traits.L) return;
  const std::pair<Exact, std::string> smoothness = constant(*traits.L);
  const Exact& L = smoothness.first;
  const std::string L_text = '(' + smoothness.second + ')';
  if (traits.is_in_mirror_norm) {
    const int map = theorem_.all(SymbolKind::mirror).at(0);
    if (!has_subgradient(map, a.x.vector) || !has_subgradient(map, b.x.vector)) return;
    const Exact distance = norm_of_map(move);
    axiom("smoothness",
          fmt::format("{} <= {}/2*norm({}, {})^2", D_text, L_text, move.name,
                      theorem_.symbols[map].name),
          [=] { return constant_form(L / 2 * distance * distance) - D(); });
    return;
  }
  axiom("smoothness", fmt::format("{} <= {}/2*{}", D_text, L_text, move_text),
        [=] { return (L / 2) * squares(move.vector) - D(); });
  if (traits.is_convex) {
    axiom("the change of gradient",
          fmt::format("norm({})^2 <= 2*{}*{}", change.name, L_text, D_text),
          [=] { return (2 * L) * D() - squares(change.vector); });
    if (!traits.mu) return;
  } else {
    axiom("smoothness", fmt::format("{} >= -{}/2*{}", D_text, L_text, move_text),
          [=] { return D() + (L / 2) * squares(move.vector); });
    mu = {-L, '-' + L_text};
  }
  // The same for f − (μ/2)‖·‖², which is convex and (L − μ)-smooth.
  axiom("the change of gradient",
        fmt::format("norm({0} - ({1})*({2}))^2 <= 2*({3} - ({1}))*({4} - ({1})/2*{5})", change.name,
                    mu.second, move.name, L_text, D_text, move_text),
        [=] {
          return (2 * (L - mu.first)) * (D() - (mu.first / 2) * squares(move.vector)) -
                 squares(change.vector - mu.first * move.vector);
        });
}

void Unknowns::state_function(int id, const Constants& constant) {
  const thm::Class& traits = theorem_.symbols[id].traits;
  if (!traits.is_convex && !traits.is_differentiable) return;
  const std::vector<Answer>& answers = answers_[id];
  for (const Answer& b : answers) {
    for (const Answer& a : answers) {
      if (!(a.x.vector == b.x.vector)) state_pair(id, a, b, constant);
    }
  }
  if (!traits.G) return;
  const std::pair<Exact, std::string> G = constant(*traits.G);
  for (const Answer& answer : answers) {
    const Named& g = answer.slope;
    if (!traits.is_in_mirror_norm) {
      axiom("the Lipschitz bound", fmt::format("norm({})^2 <= ({})^2", g.name, G.second),
            [=] { return constant_form(G.first * G.first) - squares(g.vector); });
    }
    for (const Norm& norm : norms_) {
      if (norm.is_of_map != traits.is_in_mirror_norm) continue;
      for (const int sign : {1, -1}) {
        axiom("the Lipschitz bound",
              fmt::format("{}dot({}, {}) <= ({})*{}", sign < 0 ? "-" : "", g.name, norm.of.name,
                          G.second, norm.name),
              [=] {
                return constant_form(G.first * norm.value) - sign * dot(g.vector, norm.of.vector);
              });
      }
    }
  }
}

/// On its set, and from a point at which it has a gradient.
void Unknowns::state_mirror(int id) {
  const thm::Symbol& map = theorem_.symbols[id];
  for (const Answer& b : answers_[id]) {
    for (const Answer& a : answers_[id]) {
      if (b.origin != Origin::asked || a.x.vector == b.x.vector || !is_in(map.within, a.x.vector) ||
          !is_in(map.within, b.x.vector))
        continue;
      const Named move = difference(a.x, b.x);
      const bool has_gradient = a.origin == Origin::asked;
      const Exact distance = has_gradient ? norm_of_map(move) : 0;
      axiom("the mirror map",
            fmt::format("bregman({}, {}, {}) >= {}", map.name, a.x.name, b.x.name,
                        has_gradient ? fmt::format("norm({}, {})^2/2", move.name, map.name) : "0"),
            [=] {
              return a.value - b.value - dot(b.slope.vector, move.vector) -
                     constant_form(distance * distance / 2);
            });
    }
  }
}

void Unknowns::state_set(int id, const Constants& constant) {
  const std::vector<Named>& members = members_[id];
  for (const Answer& answer : answers_[id]) {
    for (const Named& member : members) {
      const Named move = difference(member, answer.x);
      if (move.vector.terms.empty()) continue;
      axiom("optimality", fmt::format("dot({}, {}) <= 0", answer.slope.name, move.name),
            [=] { return Form() - dot(answer.slope.vector, move.vector); });
    }
  }
  const std::optional<thm::Node>& diameter = theorem_.symbols[id].traits.D;
  for (std::size_t i = 0; diameter && i < members.size(); ++i) {
    const std::pair<Exact, std::string> D = constant(*diameter);
    for (std::size_t j = 0; j < i; ++j) {
      const Named move = difference(members[i], members[j]);
      axiom("the diameter", fmt::format("norm({})^2 <= ({})^2", move.name, D.second),
            [=] { return constant_form(D.first * D.first) - squares(move.vector); });
    }
  }
}

/// Without convexity, it does not follow from the slopes at x* that no value is lower.
void Unknowns::state_least_value(const Constants& constant) {
  const std::vector<int>& objective = theorem_.objective;
  if (std::all_of(objective.begin(), objective.end(),
                  [&](int id) { return theorem_.symbols[id].traits.is_convex; }))
    return;
  const thm::Class& traits = theorem_.symbols[objective[0]].traits;
  const bool is_alone = objective.size() == 1 && theorem_.constraint < 0;
  if (!is_alone) return;
  const std::vector<Answer>& answers = answers_[objective[0]];
  for (const Answer& answer : std::span(answers).subspan(1)) {
    Form gap = answer.value - answers[0].value;
    axiom("the least value", fmt::format("gap({}) >= 0", answer.x.name), [=] { return gap; });
    if (!traits.L) continue;
    // A gradient step cannot end below it either.
    const std::pair<Exact, std::string> L = constant(*traits.L);
    axiom("the least value",
          fmt::format("norm({})^2 <= 2*({})*gap({})", answer.slope.name, L.second, answer.x.name),
          [=] { return (2 * L.first) * gap - squares(answer.slope.vector); });
  }
}

void Unknowns::state_norms() {
  for (std::size_t i = 0; i < norms_.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      const Norm& u = norms_[i];
      const Norm& v = norms_[j];
      for (const int sign : {1, -1}) {
        if (u.is_of_map || v.is_of_map) continue;
        axiom("Cauchy–Schwarz",
              fmt::format("{}dot({}, {}) <= {}*{}", sign < 0 ? "-" : "", u.of.name, v.of.name,
                          u.name, v.name),
              [=] {
                return constant_form(u.value * v.value) - sign * dot(u.of.vector, v.of.vector);
              });
      }
    }
  }
}

void Unknowns::state_axioms(const Constants& constant) {
  for (const int id : theorem_.all(SymbolKind::mirror)) state_mirror(id);
  for (const int id : theorem_.all(SymbolKind::function)) state_function(id, constant);
  for (const int id : theorem_.all(SymbolKind::set)) state_set(id, constant);
  state_least_value(constant);
  state_norms();
}

}  // namespace optcheck::properties::detail::kernel
