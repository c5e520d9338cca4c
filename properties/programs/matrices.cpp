// What a program knows of a linear map: a matrix, or the Hessian of a quadratic.

#include <fmt/format.h>

#include <span>

#include "properties/programs/oracles.hpp"

namespace optcheck::properties::detail::thm {

namespace {

/// A matrix inequality costs two inequalities for each of its entries.
constexpr std::size_t largest_matrix_inequality = 16;

}  // namespace

/// By elimination, x is a combination of the earlier arguments and at most one new one.
Combination Oracles::image(int matrix, bool is_adjoint, const Combination& x) {
  auto& known =
      program_.images[matrix][is_adjoint && !theorem_.symbols[matrix].traits.is_symmetric ? 1 : 0];
  Combination rest{x.of};
  Combination answer;
  for (const auto& [u, image] : known) {
    const auto& [pivot, entry] = *u.rbegin();
    const Rational share = rest.of.contains(pivot) ? Rational(rest.of.at(pivot) / entry) : 0;
    rest.add(-share, {u});
    answer.add(share, {image});
  }
  if (rest.of.empty()) return answer;
  const Combination fresh = unknown_vector(false);
  known.emplace_back(rest.of, fresh.of);
  applied_[{matrix, is_adjoint}].emplace_back(x, Combination(answer) += fresh);
  return answer += fresh;
}

/// A symmetric matrix is positive semidefinite if and only if its entries are the inner products of
/// some vectors. Those are new unknowns, and a certificate needs no other kind of multiplier.
void Oracles::state_semidefinite(const std::string& name, std::size_t side,
                                 const std::function<Form(std::size_t, std::size_t)>& entry) {
  std::vector<Combination> roots;
  int count = 0;
  for (std::size_t i = 0; i < side; ++i) {
    roots.push_back({{{program_.inequalities.vectors++, 1}}});
    for (std::size_t j = 0; j <= i; ++j) {
      for (const int sign : {1, -1}) {
        Form apart;
        apart.add(sign, inner(roots[i], roots[j]));
        apart.add(-sign, entry(i, j));
        state(fmt::format("{} {}", name, ++count), apart);
      }
    }
  }
}

/// The Hessian H of a quadratic has (H − μ)(L − H) ⪰ 0, or H − μ ⪰ 0 if there is no L; and it takes
/// each change of the point to that of the gradient (Bousselmi, Hendrickx and Glineur, 2023).
void Oracles::state_spectrum(int id) {
  const Symbol& f = theorem_.symbols[id];
  const std::vector<Sample>& samples = program_.samples[id];
  if (samples.empty() || (!f.traits.L && !f.traits.is_convex)) return;
  if (samples.size() > largest_matrix_inequality + 1) {
    program_.left_out.insert(fmt::format("that {} is quadratic, at more than {} points together",
                                         f.name, largest_matrix_inequality + 1));
    return;
  }
  const std::pair<Rational, Rational>& curvatures = program_.curvatures.at(id);
  const auto move = [&](std::size_t i) { return less(samples[i + 1].x, samples[0].x); };
  const auto change = [&](std::size_t i) { return less(*samples[i + 1].slope, *samples[0].slope); };
  state_semidefinite(f.name + ".spectrum", samples.size() - 1, [&](std::size_t i, std::size_t j) {
    Form entry;
    if (f.traits.L) {
      entry.add(-1, product_of(less(change(i), move(i), curvatures.first),
                               less(change(j), move(j), curvatures.second)));
    } else {
      entry = product_of(less(change(i), move(i), curvatures.first), move(j));
    }
    return entry;
  });
}

/// Its norm is at most M if M²⟨uᵢ, uⱼ⟩ − ⟨Auᵢ, Auⱼ⟩ is positive semidefinite, and likewise for Aᵀ.
/// That is also stated at each argument, and at the sum and the difference of any two.
void Oracles::state_matrix(int id, const std::function<Rational(const Node&)>& constant) {
  const Symbol& matrix = theorem_.symbols[id];
  const auto& images = program_.images[id];
  for (const auto& a : images[0]) {
    for (const auto& b : images[matrix.traits.is_symmetric ? 0 : 1]) {
      if (matrix.traits.is_symmetric && &b >= &a) break;
      for (const int sign : {1, -1}) {
        Form apart;
        apart.add(sign, inner({a.second}, {b.first}));
        apart.add(-sign, inner({a.first}, {b.second}));
        state(fmt::format("angle {}", ++right_angles_), apart);
      }
    }
  }
  if (!matrix.traits.M) return;
  const Rational M = program_.norms[id] = constant(*matrix.traits.M);
  int count = 0;
  const auto state_norm = [&](const Combination& u, const Combination& image) {
    Form excess = inner(image, image);
    excess.add(-M * M, inner(u, u));
    state(fmt::format("{} {}", matrix.name, ++count), excess);
  };
  for (const bool is_adjoint : {false, true}) {
    const auto& pairs = applied_[{id, is_adjoint}];
    if (pairs.size() > largest_matrix_inequality) {
      program_.left_out.insert("on the norm of " + matrix.name + ", at other vectors than these");
    } else if (pairs.size() > 1) {
      state_semidefinite(matrix.name + (is_adjoint ? "'.norm" : ".norm"), pairs.size(),
                         [&](std::size_t i, std::size_t j) {
                           Form room;
                           room.add(M * M, inner(pairs[i].first, pairs[j].first));
                           room.add(-1, inner(pairs[i].second, pairs[j].second));
                           return room;
                         });
    }
    for (const auto& a : pairs) {
      state_norm(a.first, a.second);
      for (const auto& b : std::span(pairs.data(), &a)) {
        for (const int sign : {1, -1})
          state_norm(Combination(a.first).add(sign, b.first),
                     Combination(a.second).add(sign, b.second));
      }
    }
  }
}

}  // namespace optcheck::properties::detail::thm
