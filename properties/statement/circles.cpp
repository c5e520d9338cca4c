#include "properties/statement/circles.hpp"

#include <gmpxx.h>

#include <map>
#include <utility>

#include "properties/io/words.hpp"
#include "properties/kernel/refusal.hpp"
#include "properties/statement/ceilings.hpp"

namespace optcheck::properties::detail::statement {

namespace {

/// Each start and each rule is a vertex. An edge says by how much the index rises at most, from a
/// term to one that it is made of.
class Graph {
 public:
  explicit Graph(const thm::Theorem& theorem) : theorem_(theorem) {
    for (int id = 0; id < std::ssize(theorem.symbols); ++id) {
      const thm::Symbol& let = theorem.symbols[id];
      if (!let.rule) continue;
      const auto starts = static_cast<int>(let.starts.size());
      for (int i = 0; i < starts; ++i) read({id, i}, let.starts[i], {});
      read({id, starts}, *let.rule, {Ceiling{1, -let.rule_offset}});
    }
  }

  /// Whether the index does not fall around some circle. By Bellman and Ford, with a small rise
  /// added to each edge, so that a level circle rises too.
  bool has_circle() const {
    const auto rounds = static_cast<long>(vertices_.size()) + 1;
    std::map<Vertex, mpz_class> height;
    bool has_risen = true;
    for (long round = 0; round < rounds && std::exchange(has_risen, false); ++round) {
      for (const auto& [from, to, rise] : edges_) {
        const mpz_class wanted = height[to] + mpz_class(rise) * rounds + 1;
        has_risen = has_risen || wanted > height[from];
        height[from] = std::max(height[from], wanted);
      }
    }
    return has_risen;
  }

 private:
  using Vertex = std::pair<int, int>;  ///< A symbol, and the least index that it gives.

  /// In `at`, k stands for the index of the term that is being defined.
  void read(const Vertex& from, const thm::Node& node, const Ceilings& at) {
    for (std::size_t i = 0; i < node.operands.size(); ++i)
      read(from, node.operands[i], ceilings_in(node, i, at));
    if (node.op != thm::Node::Op::symbol || !theorem_.symbols[node.target].rule) return;

    const Ceiling index = node.operands.empty() ? Ceiling() : ceiling_of(node.operands[0], at);
    const auto starts = static_cast<int>(theorem_.symbols[node.target].starts.size());
    for (int i = 0; i <= starts; ++i) {
      if (index.ks == 0 &&
          (i > index.offset || (index.is_exact && i < starts && i != index.offset)))
        continue;
      const long rise =
          i < starts ? i - from.second : index.offset - (index.ks == 0 ? from.second : 0);
      edges_.emplace_back(from, Vertex(node.target, i), rise);
      vertices_.insert({from, {node.target, i}});
    }
  }

  const thm::Theorem& theorem_;
  std::set<Vertex> vertices_;
  std::vector<std::tuple<Vertex, Vertex, long>> edges_;
};

}  // namespace

void require_no_circle(const thm::Theorem& theorem) {
  if (Graph(theorem).has_circle())
    throw kernel::OutOfReach{"a term of one of its sequences may be defined through itself"};
}

}  // namespace optcheck::properties::detail::statement
