#include "properties/language/balance.hpp"

namespace optcheck::properties::detail::thm {

namespace {

constexpr int most_parts = 100;

Node with_k_as(Node node, const Node& index) {
  if (node.op == Node::Op::index && node.target == 0) return index;
  for (Node& operand : node.operands) operand = with_k_as(std::move(operand), index);
  return node;
}

/// A side, as what it adds and what it subtracts.
struct SignedTerms {
  std::vector<Node> added{};
  std::vector<Node> subtracted{};

  SignedTerms negated() && { return {std::move(subtracted), std::move(added)}; }
  SignedTerms plus(const SignedTerms& other) && {
    added.insert(added.end(), other.added.begin(), other.added.end());
    subtracted.insert(subtracted.end(), other.subtracted.begin(), other.subtracted.end());
    return std::move(*this);
  }
};

/// Looks through `let`s, and through factors that are numbers alone.
class Splitter {
 public:
  explicit Splitter(const Theorem& theorem) : theorem_(theorem) {}

  SignedTerms terms_of(const Node& node) {
    using enum Node::Op;
    if (node.is_literal_zero()) return {};
    if (++visited_ > most_parts) return {{node}};
    if (node.op == negate) return terms_of(node.operands[0]).negated();
    if (node.op == add) return terms_of(node.operands[0]).plus(terms_of(node.operands[1]));
    if (node.op == subtract)
      return terms_of(node.operands[0]).plus(terms_of(node.operands[1]).negated());
    if (node.op == multiply || node.op == divide) return terms_of_product(node);
    if (node.op != symbol) return {{node}};
    const Symbol& let = theorem_.symbols[node.target];
    if (!let.rule || let.is_recurrence()) return {{node}};
    SignedTerms terms =
        terms_of(let.is_sequence ? with_k_as(*let.rule, node.operands[0]) : *let.rule);
    return terms.subtracted.empty() ? SignedTerms{{node}} : terms;
  }

 private:
  /// A number such as 1 − μ/L is kept whole.
  SignedTerms terms_of_product(Node product) {
    const int spread =
        product.op == Node::Op::multiply && theorem_.depends_on_points(product.operands[1]) ? 1 : 0;
    const Node part = product.operands[spread];
    Node& factor = product.operands[1 - spread];
    const bool is_number = !theorem_.depends_on_points(part);
    const bool has_sign =
        part.op == Node::Op::negate || part.op == Node::Op::multiply || part.op == Node::Op::divide;
    SignedTerms terms = has_sign || (!is_number && !theorem_.depends_on_points(factor))
                            ? terms_of(part)
                            : SignedTerms{{part}};
    if (factor.op == Node::Op::negate) {
      factor = Node(factor.operands[0]);
      terms = std::move(terms).negated();
    }
    for (std::vector<Node>* const some : {&terms.added, &terms.subtracted}) {
      for (Node& term : *some) {
        product.operands[spread] = std::move(term);
        term = product;
      }
    }
    return terms;
  }

  const Theorem& theorem_;
  int visited_ = 0;
};

std::optional<Node> total_of(std::vector<Node> terms, const std::vector<Node>& more) {
  terms.insert(terms.end(), more.begin(), more.end());
  std::optional<Node> total;
  for (Node& term : terms) {
    const Place place = term.place;
    total = total ? Node{Node::Op::add, Sort::number, {*total, std::move(term)}, -1, "", place}
                  : std::move(term);
  }
  return total;
}

}  // namespace

std::optional<Balance> balance_of(const Theorem& theorem, const Fact& fact) {
  if (fact.kind == Fact::Kind::member || fact.left.sort != Sort::number) return std::nullopt;
  Splitter splitter(theorem);
  const SignedTerms left = splitter.terms_of(fact.left);
  const SignedTerms right = splitter.terms_of(fact.right);
  const std::optional<Node> smaller = total_of(left.added, right.subtracted);
  const std::optional<Node> larger = total_of(right.added, left.subtracted);
  if ((left.subtracted.empty() && right.subtracted.empty()) || !smaller || !larger)
    return std::nullopt;
  return Balance{*smaller, *larger, left.added.empty() || right.added.empty()};
}

}  // namespace optcheck::properties::detail::thm
