// The facts of mirror maps, normals and norms, at the points that a window has met.

#include <fmt/format.h>

#include "properties/windows/unknowns.hpp"

namespace optcheck::properties::detail::windows {

namespace {

Named difference(const Named& a, const Named& b) {
  return {a.vector - b.vector, fmt::format("({}) - ({})", a.name, b.name)};
}

}  // namespace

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
            },
            {Source::Kind::hypothesis,
             {id, has_gradient ? "strongly_convex" : "convex"},
             {term_of(a.x), term_of(b.x)}});
    }
  }
}

void Unknowns::state_normals(int set) {
  for (const Answer& answer : answers_[set]) {
    for (const Named& member : members_[set]) {
      const Named move = difference(member, answer.x);
      if (move.vector.terms.empty()) continue;
      axiom("optimality", fmt::format("dot({}, {}) <= 0", answer.slope.name, move.name),
            [=] { return Form() - dot(answer.slope.vector, move.vector); },
            {Source::Kind::hypothesis,
             {set, "normal"},
             {term_of(answer.x), term_of(answer.slope), term_of(member)}});
    }
  }
}

void Unknowns::state_norms() {
  for (std::size_t i = 0; i < norms_.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      const Norm& u = norms_[i];
      const Norm& v = norms_[j];
      for (const int sign : {1, -1}) {
        if (u.is_of_map || v.is_of_map) continue;
        axiom(
            "Cauchy–Schwarz",
            fmt::format("{}dot({}, {}) <= {}*{}", sign < 0 ? "-" : "", u.of.name, v.of.name, u.name,
                        v.name),
            [=] { return constant_form(u.value * v.value) - sign * dot(u.of.vector, v.of.vector); },
            {Source::Kind::law,
             {.name = "dot(u, v) <= sqrt"},
             {sign < 0 ? -term_of(u.of) : term_of(u.of), term_of(v.of)}});
      }
    }
  }
}

}  // namespace optcheck::properties::detail::windows
