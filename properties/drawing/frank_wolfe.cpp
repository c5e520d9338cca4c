#include "properties/drawing/frank_wolfe.hpp"

#include "properties/arithmetic/text.hpp"

namespace optcheck::properties::detail::thm {

namespace {

/// Nothing stands for 0. Only `let`s at the same k are looked into.
std::optional<Node> weight_of_oracle(const Theorem& theorem, const Node& point) {
  using enum Node::Op;
  if (point.op == lmo) return Node{.op = literal, .digits = "1"};
  if (point.op == symbol) {
    const Symbol& let = theorem.symbols[point.target];
    const bool is_at_k = point.operands.empty() || point.operands[0].op == index;
    return let.rule && !let.is_recurrence() && is_at_k ? weight_of_oracle(theorem, *let.rule)
                                                       : std::nullopt;
  }
  if (point.op < add || point.op > negate) return std::nullopt;
  Node weight{point.op, Sort::number, point.operands};
  bool has_oracle = false;
  for (Node& operand : weight.operands) {
    if (operand.sort != Sort::point) continue;
    const std::optional<Node> own = weight_of_oracle(theorem, operand);
    has_oracle = has_oracle || own;
    operand = own.value_or(Node{.op = literal, .digits = "0"});
  }
  return has_oracle ? std::optional(weight) : std::nullopt;
}

template <class T>
class DilatedSet final : public ConvexSet<T> {
 public:
  DilatedSet(Handle<ConvexSet<T>> set, T s)
      : ConvexSet<T>("DilatedSet"), set_(std::move(set)), s_(std::move(s)) {}

  T diameter() const override { return s_ * set_->diameter(); }

 private:
  Vector<T> projection_of(const Vector<T>& v) const override { return s_ * set_->project(v / s_); }
  Vector<T> minimiser_of(const Vector<T>& g) const override {
    return s_ * set_->minimise_linear(g);
  }
  bool is_within(const Vector<T>& x, const T& slack) const override {
    return optcheck::detail::euclidean_norm<T>(x - projection_of(x)) <= 64 * slack * s_;
  }

  Handle<ConvexSet<T>> set_;
  T s_;
};

}  // namespace

std::optional<Node> step_towards_oracle(const Theorem& theorem) {
  for (const Symbol& sequence : theorem.symbols) {
    if (!sequence.is_recurrence() || sequence.sort != Sort::point || sequence.rule_offset != 1)
      continue;
    std::optional<Node> weight = weight_of_oracle(theorem, *sequence.rule);
    if (weight && !theorem.depends_on_points(*weight)) return weight;
  }
  return std::nullopt;
}

template <class T>
void dilate(Problem<T>& problem, int function, int set, const Number<T>& s) {
  const auto f = std::make_shared<const Function<T>>(*problem.functions[function]);
  const Size<T> size = s.magnitude();
  problem.functions[function] = Function<T>{
      .value = [f, s = s.value()](const Vector<T>& x) -> T { return s * s * f->value(x / s); },
      .slope = [f, s = s.value()](const Vector<T>& x) -> Vector<T> { return s * f->slope(x / s); },
      .sizes = {size * size * f->sizes.value, size * f->sizes.slope, f->sizes.curvature,
                size * f->sizes.length}};

  const auto C = std::make_shared<const Set<T>>(*problem.sets[set]);
  const auto draw = [C, s](const std::string& name) {
    const LazyTangent<T> own = C->draw(name);
    return LazyTangent<T>{s * own.x, own.g};
  };
  problem.sets[set] =
      Set<T>(C->given(), DilatedSet<T>(C->oracle, s.value()), s * C->D, size * C->extent, draw,
             [C, s](const Point<T>& x) { return s * C->distance_outside(x / s); });
  problem.space->length *= s;
  problem.space->slope *= s;
  *problem.x_star *= s;
  *problem.start *= s;
  C->given().describe([&] {
    return "and then, with s = " + text(s) +
           ", the set and its points are multiplied by s, and f becomes s²·f(x/s)";
  });
}

template void dilate(Problem<double>&, int, int, const Number<double>&);
template void dilate(Problem<Real>&, int, int, const Number<Real>&);

}  // namespace optcheck::properties::detail::thm
