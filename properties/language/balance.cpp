#include "properties/language/balance.hpp"

namespace optcheck::properties::detail::thm {

namespace {

constexpr int most_parts = 100;

Node with_k_as(Node node, const Node& index) {
  if (node.op == Node::Op::index && node.target == 0) return index;
  for (Node& operand : node.operands) operand = with_k_as(std::move(operand), index);
  return node;
}

/// The formula with x* in the place of each point at which it takes a value of the objective, if it
/// is a sum of multiples of such values, or an extreme or a mean of those.
std::optional<Node> at_minimiser(const Theorem& theorem, Node node, int& visited) {
  using enum Node::Op;
  if (++visited > most_parts) return std::nullopt;
  if (node.op == value && std::ranges::count(theorem.objective, node.target) > 0) {
    node.operands[0] = {symbol, Sort::point, {}, theorem.find("xstar")};
    return node;
  }
  if (node.op == symbol) {
    const Symbol& let = theorem.symbols[node.target];
    if (!let.rule || let.is_recurrence()) return std::nullopt;
    return at_minimiser(
        theorem, let.is_sequence ? with_k_as(*let.rule, node.operands[0]) : *let.rule, visited);
  }
  if (node.op == expected) return at_minimiser(theorem, node.operands[0], visited);
  if (node.is_fold() && node.op != sum) return at_minimiser(theorem, node.operands[2], visited);
  if (node.op != add && node.op != multiply && node.op != divide) return std::nullopt;
  if (!theorem.depends_on_points(node)) return std::nullopt;
  for (Node& operand : node.operands) {
    if (node.op != add && !theorem.depends_on_points(operand)) continue;
    std::optional<Node> least = at_minimiser(theorem, operand, visited);
    if (!least) return std::nullopt;
    operand = *std::move(least);
  }
  return node;
}

std::optional<Node> at_minimiser(const Theorem& theorem, const Node& node) {
  int visited = 0;
  return at_minimiser(theorem, node, visited);
}

/// f(x) − f(x*) is a gap however it is written, and its two terms are of no size of their own. So
/// each value at x* is taken from among the `optimal`, and subtracted from its like among the
/// `others`. Returns whether any was.
bool join_gaps(const Theorem& theorem, std::vector<Node>& others, std::vector<Node>& optimal) {
  const auto is_optimal = [&](const Node& term) {
    const auto is_at_minimiser = [&](const Node* value) {
      return value->operands[0].is_symbol(theorem.find("xstar"));
    };
    return std::ranges::all_of(theorem.calls_in(term, Node::Op::value), is_at_minimiser);
  };
  return std::erase_if(optimal, [&](const Node& least) {
           const std::optional<Node> level = at_minimiser(theorem, least);
           if (!level || !is_optimal(least)) return false;
           const auto like = std::ranges::find_if(others, [&](const Node& term) {
             return at_minimiser(theorem, term) == level && !is_optimal(term);
           });
           if (like == others.end()) return false;
           *like = {Node::Op::subtract, Sort::number, {*like, least}, -1, "", like->place};
           return true;
         }) > 0;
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
    return terms.subtracted.empty() && !at_minimiser(theorem_, node) ? SignedTerms{{node}} : terms;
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
  SignedTerms left = splitter.terms_of(fact.left);
  SignedTerms right = splitter.terms_of(fact.right);
  for (SignedTerms* const side : {&left, &right}) {
    join_gaps(theorem, side->added, side->subtracted);
    join_gaps(theorem, side->subtracted, side->added);
  }
  bool has_gap_across = false;
  for (const auto terms : {&SignedTerms::added, &SignedTerms::subtracted}) {
    has_gap_across |= join_gaps(theorem, left.*terms, right.*terms);
    has_gap_across |= join_gaps(theorem, right.*terms, left.*terms);
  }
  const std::optional<Node> smaller = total_of(left.added, right.subtracted);
  const std::optional<Node> larger = total_of(right.added, left.subtracted);
  if ((left.subtracted.empty() && right.subtracted.empty() && !has_gap_across) || !smaller ||
      !larger)
    return std::nullopt;
  return Balance{*smaller, *larger, left.added.empty() || right.added.empty() || has_gap_across};
}

}  // namespace optcheck::properties::detail::thm
