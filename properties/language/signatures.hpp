#pragma once

#include "properties/language/theorem.hpp"

// The language's own functions.

namespace optcheck::properties::detail::thm {

struct Signature {
  std::string_view name;
  Node::Op op;
  Sort result;
  /// A letter for each: n for a number, p for a point, o for a function, set or mirror map.
  std::string_view arguments;
  std::string_view usage;
};

// clang-format off
inline constexpr std::array<Signature, 20> signatures{{
    {"sqrt", Node::Op::sqrt, Sort::number, "n", "sqrt(a)"},
    {"ln", Node::Op::ln, Sort::number, "n", "ln(a)"},
    {"log", Node::Op::ln, Sort::number, "n", "log(a)"},
    {"exp", Node::Op::exp, Sort::number, "n", "exp(a)"},
    {"abs", Node::Op::abs, Sort::number, "n", "abs(a)"},
    {"min", Node::Op::min, Sort::number, "nn", "min(a, b, …) or min(i < k, …)"},
    {"max", Node::Op::max, Sort::number, "nn", "max(a, b, …) or max(i < k, …)"},
    {"sum", Node::Op::sum, Sort::unknown, "", "sum(i < k, …)"},
    {"mean", Node::Op::sum, Sort::unknown, "", "mean(i < k, …)"},
    {"dot", Node::Op::dot, Sort::number, "pp", "dot(u, v)"},
    {"norm", Node::Op::norm, Sort::number, "p", "norm(v)"},
    {"norm", Node::Op::mirror_norm, Sort::number, "po", "norm(v, psi)"},
    {"gap", Node::Op::gap, Sort::number, "p", "gap(x)"},
    {"grad", Node::Op::gradient, Sort::point, "op", "grad(f, x)"},
    {"subgrad", Node::Op::subgradient, Sort::point, "op", "subgrad(f, x)"},
    {"prox", Node::Op::prox, Sort::point, "onp", "prox(r, alpha, v)"},
    {"project", Node::Op::project, Sort::point, "op", "project(C, v)"},
    {"lmo", Node::Op::lmo, Sort::point, "op", "lmo(C, g)"},
    {"bregman", Node::Op::bregman, Sort::number, "opp", "bregman(f, x, y)"},
    {"mirror_step", Node::Op::mirror_step, Sort::point, "onpp", "mirror_step(psi, gamma, x, g)"},
}};
// clang-format on

/// The one with that many arguments, or else the first of that name. Null if there is none.
inline const Signature* signature_of(std::string_view name, std::size_t arguments = 0) {
  const Signature* found = nullptr;
  for (const Signature& signature : signatures) {
    if (signature.name == name && (found == nullptr || signature.arguments.size() == arguments))
      found = &signature;
  }
  return found;
}

inline std::optional<Node::Op> fold_named(std::string_view name) {
  if (name == "sum") return Node::Op::sum;
  if (name == "mean") return Node::Op::mean;
  if (name == "min") return Node::Op::least;
  if (name == "max") return Node::Op::greatest;
  return std::nullopt;
}

}  // namespace optcheck::properties::detail::thm
