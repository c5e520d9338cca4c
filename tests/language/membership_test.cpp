// Whether a function is a member is decided from the text of an axiom. Here the answer is held
// against what its curvatures and kinks say.

#include "properties/drawing/membership.hpp"

#include "properties/language/parser.hpp"
#include "tests/catch.hpp"
#include "tests/kernel/dice.hpp"

namespace optcheck::tests {

namespace {

namespace thm = properties::detail::thm;
using Side = std::vector<thm::Stretch<mpq_class>>;

/// Its numbers are literals, or quotients of two.
bool is_member(const std::string& lines, const Side& right, const Side& left) {
  thm::Mistakes mistakes;
  std::vector<thm::Block> blocks = thm::parse_file(
      std::make_shared<thm::SourceText>(thm::SourceText{"", "class c\n" + lines}), mistakes);
  const thm::Classes classes = thm::read_classes(blocks, mistakes);
  mistakes.report();
  const auto value = [](const auto& self, const thm::Node& node) -> mpq_class {
    using enum thm::Node::Op;
    if (node.op == literal) return mpq_class(node.digits);
    const mpq_class first = self(self, node.operands[0]);
    if (node.op == negate) return -first;
    const mpq_class second = self(self, node.operands[1]);
    return node.op == multiply ? mpq_class(first * second) : mpq_class(first / second);
  };
  const auto curve = thm::Curve<mpq_class>::of_function(right, left, 3, 0, -7);
  return std::ranges::all_of(classes.at(0)->inequalities, [&](const thm::Inequality& axiom) {
    std::vector<mpq_class> numbers;
    for (const thm::Node& number : axiom.numbers) numbers.push_back(value(value, number));
    return curve.keeps(axiom, numbers);
  });
}

}  // namespace

TEST_CASE("membership agrees with the curvatures") {
  const std::string head = "function f: differentiable\npoint x, y, z\naxiom \"a\": ";
  const mpq_class hair(1, mpz_class(1) << 200);
  Dice dice(1);
  std::map<bool, int> outcomes;
  for (int round = 0; round < 60; ++round) {
    std::array<Side, 2> sides;
    mpq_class least = 2;
    mpq_class greatest = -2;
    for (Side& side : sides) {
      for (int i = 0; i < 2; ++i) {
        const auto curvature = dice.among<mpq_class>(
            {0, 0, 1, 2, 2, 2, mpq_class(1, 3), -2, 2 + hair, -hair, -2 - hair});
        side.push_back({0, curvature, mpq_class(1 + dice.below(5)) / 3});
        least = std::min(least, curvature);
        greatest = std::max(greatest, curvature);
      }
    }
    const bool is_smooth = least >= -2 && greatest <= 2;
    for (const auto& [axiom, expected] :
         {std::pair("bregman(f, x, y) >= 0", least >= 0),
          {"abs(bregman(f, x, y)) <= norm(x - y)^2", is_smooth},
          {"norm(grad(f, x) - grad(f, y)) <= 2*norm(x - y)", is_smooth},
          {"norm(grad(f, x) - grad(f, y)) - 2*norm(x - y) <= 0", is_smooth},
          {"4*bregman(f, x, y) >= norm(grad(f, x) - grad(f, y))^2", is_smooth && least >= 0},
          {"f(y) <= f(x) + dot(grad(f, z), y - x) + norm(y - z)^2", is_smooth && least >= 0}}) {
      INFO(axiom << " in round " << round);
      CHECK(is_member(head + axiom, sides[0], sides[1]) == expected);
      ++outcomes[expected];
    }
  }
  CHECK(std::min(outcomes[false], outcomes[true]) > 60);
}

TEST_CASE("membership sees the inside of a piece, its far end and its kinks") {
  const std::string minimised = "function f: convex\nminimise f\npoint x\naxiom \"a\": ";
  const auto holds = [&](const char* axiom, const Side& side) {
    return is_member(minimised + axiom, side, side);
  };
  // The slope is 2 at 1, and stays so up to 3: gap/d² is 5/9 there, and least, 1/2, at d = 4.
  const Side dented{{0, 2, 1}, {0, 0, 2}, {0, 2, 0}};
  CHECK(holds("gap(x) >= 1/2*norm(x - xstar)^2", dented));
  CHECK_FALSE(holds("gap(x) >= 5001/10000*norm(x - xstar)^2", dented));

  const Side huber{{0, 1, 1000}, {0, 0, 0}};
  CHECK_FALSE(holds("norm(subgrad(f, x))^2 >= 1/1000000*gap(x)", huber));
  CHECK(holds("norm(subgrad(f, x)) <= 1000", huber));
  CHECK_FALSE(holds("norm(subgrad(f, x)) <= 999", huber));

  const Side vee{{3, 0, 0}};
  CHECK(holds("gap(x) >= 3*norm(x - xstar)", vee));
  CHECK_FALSE(holds("gap(x) >= 31/10*norm(x - xstar)", vee));
  CHECK_FALSE(holds("norm(subgrad(f, x)) >= 1", vee));
  CHECK_FALSE(holds("gap(x)*gap(x) >= 0", dented));  // It is true, but of degree 4.
}

}  // namespace optcheck::tests
