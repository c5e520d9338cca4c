#include "properties/sampling/bowl.hpp"

namespace optcheck::properties::detail::thm {

namespace {

struct NoBowl {};

class BowlReader {
 public:
  explicit BowlReader(const Theorem& theorem) : theorem_(theorem) {}

  Bowl bowl;

  void add(const Node& node, const Node& weight) {
    using enum Node::Op;
    const std::vector<Node>& parts = node.operands;
    if (!node.has_bound_variable()) return note_points(node);
    if (node.op == Node::Op::add || node.op == subtract) {
      this->add(parts[0], weight);
      this->add(parts[1], node.op == subtract ? minus(weight) : weight);
    } else if (node.op == negate) {
      this->add(parts[0], minus(weight));
    } else if (node.op == multiply || node.op == divide) {
      const int varying = parts[0].has_bound_variable() ? 0 : 1;
      if (parts[1 - varying].has_bound_variable() || (node.op == divide && varying == 1))
        throw NoBowl();
      this->add(parts[varying], {node.op, Sort::number, {weight, parts[1 - varying]}});
    } else if (node.op == dot || node.op == squared_norm) {
      add_product(affine(parts[0]), affine(parts.back()), weight);
    } else if (node.op == squared_distance) {
      const Affine move = affine({subtract, Sort::point, parts});
      add_product(move, move, weight);
    } else if (node.op == gap) {
      for (const int id : theorem_.objective) add_value({value, Sort::number, parts, id}, weight);
      note_points({symbol, Sort::point, {}, theorem_.find("xstar")});
    } else if (node.op == value) {
      add_value(node, weight);
    } else {
      throw NoBowl();
    }
  }

  static Node one() { return {.op = Node::Op::literal, .digits = "1"}; }
  static Node minus(const Node& node) { return {Node::Op::negate, node.sort, {node}}; }

 private:
  /// factor·u + rest.
  struct Affine {
    std::optional<Node> factor{};
    std::optional<Node> rest{};
  };

  static Node times(const Node& a, const Node& b) { return {Node::Op::multiply, b.sort, {a, b}}; }
  static void add_to(std::optional<Node>& sum, const Node& term) {
    sum = sum ? Node{Node::Op::add, term.sort, {*sum, term}} : term;
  }

  void note_points(const Node& node) {
    if (node.sort == Sort::point && std::ranges::count(bowl.points, node) == 0)
      bowl.points.push_back(node);
    if (node.sort == Sort::point || node.is_fold() || node.op == Node::Op::first_met) return;
    if (node.op == Node::Op::symbol) {
      const Symbol& named = theorem_.symbols[node.target];
      const bool is_at_k =
          node.operands.empty() || (node.operands[0].op == Node::Op::index &&
                                    node.operands[0].uses_index(0) && named.rule_offset == 0);
      if (named.rule && !named.is_recurrence() && is_at_k) note_points(*named.rule);
    }
    for (const Node& part : node.operands) note_points(part);
  }

  Affine affine(const Node& node) {
    using enum Node::Op;
    const std::vector<Node>& parts = node.operands;
    if (!node.has_bound_variable()) return note_points(node), Affine{.rest = node};
    if (node.op == bound_variable) return {.factor = one()};
    if (node.op == Node::Op::add || node.op == subtract) {
      Affine sum = affine(parts[0]);
      const Affine other = affine(node.op == subtract ? minus(parts[1]) : parts[1]);
      if (!parts[1].has_bound_variable()) note_points(parts[1]);
      if (other.factor) add_to(sum.factor, *other.factor);
      if (other.rest) add_to(sum.rest, *other.rest);
      return sum;
    }
    if (node.op != negate && node.op != multiply && node.op != divide) throw NoBowl();
    const Node factor = node.op == negate     ? minus(one())
                        : node.op == multiply ? parts[0]
                                              : Node{divide, Sort::number, {one(), parts[1]}};
    if (factor.has_bound_variable()) throw NoBowl();
    Affine multiple = affine(parts[node.op == multiply ? 1 : 0]);
    for (std::optional<Node>* const part : {&multiple.factor, &multiple.rest}) {
      if (*part) *part = times(factor, **part);
    }
    return multiple;
  }

  void add_product(const Affine& p, const Affine& q, const Node& weight) {
    if (p.factor && q.factor) add_to(bowl.a, times(weight, times(*p.factor, *q.factor)));
    if (p.factor && q.rest) add_to(bowl.b, times(times(weight, *p.factor), *q.rest));
    if (q.factor && p.rest) add_to(bowl.b, times(times(weight, *q.factor), *p.rest));
  }

  void add_value(const Node& call, const Node& weight) {
    const Symbol& f = theorem_.symbols[call.target];
    if (call.operands[0].op != Node::Op::bound_variable || !f.traits.is_convex) throw NoBowl();
    if (f.traits.is_differentiable) return bowl.smooth.push_back({weight, call});
    if (bowl.kinked && !(bowl.kinked->value == call)) throw NoBowl();
    bowl.kinked = {
        bowl.kinked ? Node{Node::Op::add, Sort::number, {bowl.kinked->weight, weight}} : weight,
        call};
  }

  const Theorem& theorem_;
};

}  // namespace

std::optional<Bowl> bowl_of(const Theorem& theorem, const Fact& fact) try {
  if (fact.kind != Fact::Kind::at_most || fact.bound.size() != 1 ||
      theorem.symbols[fact.bound[0]].sort != Sort::point)
    return std::nullopt;
  std::array sides{fact.left, fact.right};
  if (sides[0].op == Node::Op::norm && sides[1].op == Node::Op::norm)
    sides[0].op = sides[1].op = Node::Op::squared_norm;
  BowlReader reader(theorem);
  reader.add(sides[0], BowlReader::minus(BowlReader::one()));
  reader.add(sides[1], BowlReader::one());
  reader.bowl.points.push_back({Node::Op::zero, Sort::point});
  const int region = theorem.symbols[fact.bound[0]].within;
  const std::optional<Bowl::Part>& kinked = reader.bowl.kinked;
  const bool is_in_reach = region < 0 || (theorem.symbols[region].kind == Symbol::Kind::set
                                              ? !kinked
                                              : kinked && kinked->value.target == region);
  return is_in_reach ? std::optional(std::move(reader.bowl)) : std::nullopt;
} catch (const NoBowl&) {
  return std::nullopt;
}

}  // namespace optcheck::properties::detail::thm
