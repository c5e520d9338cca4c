#pragma once

#include <stdexcept>
#include <string>
#include <vector>

// A side of an axiom. The kernel, the worst-case programs and the sampler each evaluate it in a
// world of their own.

namespace optcheck::properties::detail::thm {

struct Formula {
  enum class Op {
    // Numbers.
    number,       ///< The `position`-th of the axiom's numbers, which depend on no point.
    value,        ///< Of the function, at the `position`-th point.
    least_value,  ///< Its value at x*.
    dot,
    squares,   ///< ‖·‖².
    norm,      ///< `wording` is that of its operand.
    map_norm,  ///< Likewise, of the mirror map.
    // Vectors.
    zero,
    point,
    slope,  ///< The gradient, or any subgradient, at the `position`-th point.
    minimiser,
    // Either.
    add,
    subtract,
    times,  ///< The first operand is a number.
  };

  Op op;
  int position = 0;
  std::vector<Formula> operands{};
  std::string wording{};
};

template <class World>
typename World::Vec vector_of(const Formula& formula, World& world);

/// The World has the types Scalar and Vec, their arithmetic, and the values of the leaves.
template <class World>
typename World::Scalar number_of(const Formula& formula, World& world) {
  const auto number = [&](int i) { return number_of(formula.operands[i], world); };
  const auto vector = [&](int i) { return vector_of(formula.operands[i], world); };
  using Op = Formula::Op;
  switch (formula.op) {
    case Op::number: return world.number(formula.position);
    case Op::value: return world.value(formula.position);
    case Op::least_value: return world.least_value();
    case Op::dot: return world.dot(vector(0), vector(1));
    case Op::squares: {
      const typename World::Vec v = vector(0);
      return world.dot(v, v);
    }
    case Op::norm:
    case Op::map_norm: return world.norm(vector(0), formula);
    case Op::add:
    case Op::subtract: {
      typename World::Scalar first = number(0);
      return world.plus(std::move(first), formula.op == Op::add ? 1 : -1, number(1));
    }
    case Op::times: {
      const typename World::Scalar factor = number(0);
      return world.times(factor, number(1));
    }
    case Op::zero:
    case Op::point:
    case Op::slope:
    case Op::minimiser: break;
  }
  throw std::logic_error("a vector stands for a number in an axiom");
}

template <class World>
typename World::Vec vector_of(const Formula& formula, World& world) {
  const auto vector = [&](int i) { return vector_of(formula.operands[i], world); };
  using Op = Formula::Op;
  switch (formula.op) {
    case Op::zero: return world.zero();
    case Op::point: return world.point(formula.position);
    case Op::slope: return world.slope(formula.position);
    case Op::minimiser: return world.minimiser();
    case Op::add:
    case Op::subtract: {
      typename World::Vec first = vector(0);
      return world.plus(std::move(first), formula.op == Op::add ? 1 : -1, vector(1));
    }
    case Op::times: {
      const typename World::Scalar factor = number_of(formula.operands[0], world);
      return world.times(factor, vector(1));
    }
    case Op::number:
    case Op::value:
    case Op::least_value:
    case Op::dot:
    case Op::squares:
    case Op::norm:
    case Op::map_norm: break;
  }
  throw std::logic_error("a number stands for a vector in an axiom");
}

}  // namespace optcheck::properties::detail::thm
