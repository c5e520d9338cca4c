#include "properties/language/choices.hpp"

namespace optcheck::properties::detail::thm {

namespace {

enum class Likeness { same_text, but_for_indices };

/// Whatever their choices.
bool are_alike(const Node& a, const Node& b, Likeness likeness) {
  if (a.op != b.op || a.digits != b.digits) return false;
  if (likeness == Likeness::but_for_indices && a.op == Node::Op::index) return true;
  if (a.target != b.target) return false;
  if (likeness == Likeness::but_for_indices && a.op == Node::Op::symbol && a.has_indices())
    return true;
  return std::equal(a.operands.begin(), a.operands.end(), b.operands.begin(), b.operands.end(),
                    [&](const Node& x, const Node& y) { return are_alike(x, y, likeness); });
}

/// The calls of one oracle.
class Chooser {
 public:
  Chooser(Theorem& theorem, Node::Op op, int oracle) : theorem_(theorem), op_(op), oracle_(oracle) {
    for (const Assertion& line : theorem.assertions) {
      used_.merge(theorem.needs(line));
      if (!line.is(Keyword::step)) stated_.merge(theorem.needs(line));
    }
    for (const int id : used_) {
      const std::optional<Node>& rule = theorem.symbols[id].rule;
      if (rule && is_call(*rule)) (stated_.contains(id) ? stated_lets_ : proof_lets_).push_back(id);
    }
  }

  void run() {
    for (const int id : stated_lets_)
      call_of(id).choice = stated_lets_.size() > 1 ? id : common_choice;
    for (const int id : proof_lets_) call_of(id).choice = abbreviates(id) ? common_choice : id;
    for (const int id : used_) {
      Symbol& symbol = theorem_.symbols[id];
      const bool is_stated = stated_.contains(id);
      for (Node& start : symbol.starts) choose_within(start, is_stated);
      for (Limit& limit : symbol.limits) choose_within(limit.value, is_stated);
      if (!symbol.rule) continue;
      for (Node& operand : symbol.rule->operands) choose_within(operand, is_stated);
    }
    for (Assertion& line : theorem_.assertions) {
      for (Fact& fact : line.facts) {
        choose_within(fact.left, !line.is(Keyword::step));
        choose_within(fact.right, !line.is(Keyword::step));
      }
    }
  }

 private:
  bool is_call(const Node& node) const { return node.op == op_ && node.target == oracle_; }
  Node& call_of(int let) const { return *theorem_.symbols[let].rule; }

  std::vector<int> written_as(const Node& call, const std::vector<int>& lets) const {
    std::vector<int> found;
    for (const Likeness likeness : {Likeness::same_text, Likeness::but_for_indices}) {
      if (!found.empty()) break;
      std::copy_if(lets.begin(), lets.end(), std::back_inserter(found),
                   [&](int let) { return are_alike(call_of(let), call, likeness); });
    }
    return found;
  }

  /// A `let` of the proof is only a name if there is no other, or if it alone names a call that the
  /// statement writes out.
  bool abbreviates(int let) const {
    const Node& call = call_of(let);
    if (!written_as(call, stated_lets_).empty() || written_as(call, proof_lets_).size() > 1)
      return false;
    const auto writes_it_out = [&](const Assertion& line) {
      const std::vector<const Node*> calls = theorem_.calls_in(line, op_);
      return !line.is(Keyword::step) &&
             std::any_of(calls.begin(), calls.end(), [&](const Node* other) {
               return are_alike(call, *other, Likeness::but_for_indices);
             });
    };
    return stated_lets_.size() + proof_lets_.size() == 1 ||
           std::any_of(theorem_.assertions.begin(), theorem_.assertions.end(), writes_it_out);
  }

  /// A call that is written as that of exactly one `let` is that `let`'s.
  void choose_within(Node& node, bool is_stated) const {
    for (Node& operand : node.operands) choose_within(operand, is_stated);
    if (!is_call(node)) return;
    std::vector<int> lets = written_as(node, stated_lets_);
    if (lets.empty() && !is_stated) lets = written_as(node, proof_lets_);
    if (lets.size() == 1) node.choice = call_of(lets[0]).choice;
  }

  Theorem& theorem_;
  Node::Op op_;
  int oracle_;
  std::set<int> used_;    ///< The symbols that some line needs.
  std::set<int> stated_;  ///< Those that an `assume` or a `show` needs.
  std::vector<int> stated_lets_;
  std::vector<int> proof_lets_;
};

/// One at a variable of a `for all` is never taken for granted.
std::vector<Node> doubtful_calls(const Theorem& theorem, const Assertion& line) {
  std::vector<Node> calls;
  for (const Node* const call : theorem.calls_in(line, Node::Op::subgradient)) {
    if (theorem.symbols[call->target].may_be_infinite()) calls.push_back(*call);
  }
  for (const Node* const call : theorem.calls_in(line, Node::Op::line_search))
    calls.push_back(*call);
  std::erase_if(calls, std::mem_fn(&Node::has_bound_variable));
  return calls;
}

}  // namespace

void assign_choices(Theorem& theorem) {
  for (const int id : theorem.all(Symbol::Kind::function))
    Chooser(theorem, Node::Op::subgradient, id).run();
  for (const int id : theorem.all(Symbol::Kind::set)) Chooser(theorem, Node::Op::lmo, id).run();
}

void assign_presumptions(Theorem& theorem) {
  std::vector<Node> by_some;
  for (Assertion& line : theorem.assertions) {
    if (!line.is(Keyword::show)) continue;
    line.presumed = doubtful_calls(theorem, line);
    by_some.insert(by_some.end(), line.presumed.begin(), line.presumed.end());
  }
  std::vector<Node> by_all = by_some;
  for (const Assertion& line : theorem.assertions) {
    if (line.is(Keyword::show))
      std::erase_if(by_all, [&](const Node& call) { return !is_presumed(call, line.presumed); });
  }
  for (Assertion& line : theorem.assertions) {
    if (!line.is(Keyword::step)) continue;
    line.presumed = by_all;
    for (const Node& call : doubtful_calls(theorem, line)) {
      if (is_presumed(call, by_some)) line.presumed.push_back(call);
    }
  }
}

bool is_presumed(const Node& call, const std::vector<Node>& presumed) {
  return std::any_of(presumed.begin(), presumed.end(), [&](const Node& known) {
    return are_alike(known, call, Likeness::but_for_indices);
  });
}

bool repeats_a_let(const Theorem& theorem, const Node& call) {
  for (int id = 0; id < call.choice; ++id) {
    const std::optional<Node>& rule = theorem.symbols[id].rule;
    if (rule && are_alike(*rule, *theorem.symbols[call.choice].rule, Likeness::same_text))
      return true;
  }
  return false;
}

}  // namespace optcheck::properties::detail::thm
