// The terms of sequences, and sums and extremes over ranges, around a symbolic k.

#include <fmt/format.h>

#include "properties/windows/window.hpp"

namespace optcheck::properties::detail::windows {

namespace {

using NodeOp = thm::Node::Op;
constexpr int deepest_definitions = 200;

}  // namespace

template <class V>
V Window::term(int id, const Index& index) {
  std::map<std::pair<int, Index>, V>* values = nullptr;
  if constexpr (std::is_same_v<V, Vec>) {
    values = &points_;
  } else {
    values = &numbers_;
  }
  if (const auto found = values->find({id, index}); found != values->end()) return found->second;

  const thm::Symbol& sequence = symbol(id);
  const std::string name =
      sequence.is_sequence ? sequence.name + '[' + text_of(index, k_name()) + ']' : sequence.name;
  if (!is_at_least(index, 0)) throw OutOfReach{fmt::format("there is no {} at the first k", name)};
  if (sequence.is_recurrence() && (index.ks > 1 || index.offset > most_steps))
    throw OutOfReach{fmt::format("{} is further than the limit of {} steps from 0 and from k", name,
                                 most_steps)};
  const struct Nesting {
    int& depth;
    ~Nesting() { --depth; }
  } nesting{++open_terms_};
  if (open_terms_ > deepest_definitions) throw OutOfReach{"its definitions are nested too deeply"};
  return values->emplace(std::pair(id, index), by_rule<V>(id, index, name)).first->second;
}

/// The rule of a recurrence gives the terms after k, wherever it is sure to have taken over from
/// the starts. Up to k they are unknown.
template <class V>
V Window::by_rule(int id, const Index& index, const std::string& name) {
  const thm::Symbol& sequence = symbol(id);
  const auto starts = static_cast<int>(sequence.starts.size());
  const bool is_start = index.ks == 0 && index.offset < starts;
  const bool is_unknown =
      starts > 0 && index.ks == 1 &&
      (index.offset < std::max(sequence.rule_offset, 1) || !is_at_least(index, starts));
  const thm::Node* const rule = is_start                       ? &sequence.starts[index.offset]
                                : sequence.rule && !is_unknown ? &*sequence.rule
                                                               : nullptr;
  const At at{index + -sequence.rule_offset};
  if constexpr (std::is_same_v<V, Vec>) {
    if (rule == nullptr) return unknown_point(id, index, name);
    Vec x = point(*rule, at);
    unknowns.rename(x, name);
    return x;
  } else {
    if (rule == nullptr)
      return is_unknown ? unknown_number(id, index, name)
                        : Scalar{constant_form(free_number(id, index, name))};
    if (rule->op != NodeOp::norm) return number(*rule, at);
    // R is better known by its own name.
    const Named v = named(rule->operands[0], at);
    return {constant_form(norm_of(v, name))};
  }
}

/// The formula itself, or that of the `let` which it names.
const thm::Node& Window::maker_of(const thm::Node& point) const {
  if (point.op != NodeOp::symbol) return point;
  const thm::Symbol& let = symbol(point.target);
  return let.rule && !let.is_recurrence() ? maker_of(*let.rule) : point;
}

/// A term that a prox, a projection or a mirror step has made is in their domain or set, and a
/// function has a subgradient at its prox. A start is not made in that way.
Vec Window::unknown_point(int id, const Index& index, const std::string& name) {
  const thm::Symbol& point = symbol(id);
  if (point.kind == thm::Symbol::Kind::minimiser) return unknowns.minimiser();
  Vec x = unknowns.vector(name, words.element(id, term_of(index)));
  if (point.within >= 0) unknowns.put_in(point.within, {x, name});
  if (point.within >= 0 && symbol(point.within).kind == thm::Symbol::Kind::mirror)
    unknowns.slope(point.within, {x, name});
  if (!point.rule) return x;
  const thm::Node& maker = maker_of(*point.rule);
  if (maker.is_of_term) return x;
  if (maker.op != NodeOp::prox && maker.op != NodeOp::project && maker.op != NodeOp::mirror_step)
    return x;
  const auto holds_of_starts = [&](const auto& test) {
    for (int start = 0; start < std::ssize(point.starts); ++start) {
      if (!is_at_least(index, start + 1) && !test(term<Vec>(id, {0, start}))) return false;
    }
    return true;
  };
  for (const int region : {symbol(maker.target).within, maker.target}) {
    if (region >= 0 && holds_of_starts([&](const Vec& y) { return unknowns.is_in(region, y); }))
      unknowns.put_in(region, {x, name});
  }
  if (maker.op == NodeOp::prox &&
      holds_of_starts([&](const Vec& y) { return unknowns.has_subgradient(maker.target, y); }))
    unknowns.note_subgradient(maker.target, x);
  return x;
}

Scalar Window::unknown_number(int id, const Index& index, const std::string& name) {
  const Term meaning = words.element(id, term_of(index));
  const thm::Node itself{NodeOp::symbol, thm::Sort::number, {}, id};
  if (!theorem_.depends_on_points(itself)) return {constant_form(variable({name, meaning}))};
  const std::set<int> needed = theorem_.needs(itself);
  const bool may_be_infinite = std::any_of(
      needed.begin(), needed.end(), [&](int other) { return symbol(other).may_be_infinite(); });
  const Leaning any{may_be_infinite, may_be_infinite};
  return {unknowns.scalar(name, meaning), false, any, any};
}

/// Its k is the variable of the fold, which may start below 0.
View Window::view_of_any_term(const thm::Node& fold) const {
  return {.least_k = index(fold.operands[0], {}).offset,
          .may_substitute = false,
          .presumed = view_.presumed,
          .is_in_hypothesis = view_.is_in_hypothesis,
          .depth = view_.depth + 1,
          .is_of_means = view_.is_of_means};
}

/// What holds of a term at every index, which another window shows, holds of their sum or extreme.
Window::Fold Window::unknown_fold(const thm::Node& node, const Index& end,
                                  const std::string& name) {
  const int first = index(node.operands[0], {}).offset;
  Fold state{node, end, {}, {}};
  Window other(theorem_, view_of_any_term(node));
  const Term meaning = words.fold(
      node.sort == thm::Sort::point ? kernel::Op::mean : statement::Vocabulary::fold_of(node.op),
      node, {}, term_of(end),
      [&](const statement::At& inside) { return words.term(node.operands[2], inside); });
  At any{};
  any[node.target] = {1, 0};
  if (node.sort == thm::Sort::point) {
    other.require_value(node.operands[2], any);
    state.point =
        value_of(end + -first) * unknowns.vector("mean" + name.substr(name.find('(')), meaning);
    return state;
  }
  const Scalar term = other.number(node.operands[2], any);
  if (is_number(term.form) && !term.is_inexact()) {
    const Signs signs = other.field.signs(term.form.coefficient(one));
    Variable total{name, meaning};
    if (!signs.negative) total.lower.push_back({0, !signs.zero && is_at_least(end, first + 1)});
    state.number = {constant_form(variable(std::move(total)))};
    return state;
  }
  state.number = {unknowns.scalar(name, meaning), term.is_never_negative, term.infinite,
                  term.inexact};
  if (term.is_never_negative)
    unknowns.state("its terms are not negative", name + " >= 0", state.number.form);
  return state;
}

/// Over first ≤ i < end. It is unknown at k, or as soon after k as its range is sure to have begun.
/// A mean is taken as a sum here.
Window::Fold Window::fold(const thm::Node& node, const At& at, const Index& end) {
  thm::Node terms = node;
  if (terms.op == NodeOp::mean) terms.op = NodeOp::sum;
  terms.operands[1] = {};
  const Index first = index(node.operands[0], at);
  const bool is_closed =
      first.ks == 0 && !terms.has_indices() && (bound_.empty() || !terms.has_bound_variable());
  if (first.ks != 0 || end.ks < 0 || end.ks > 1 || (end.ks == 1 && !is_closed) ||
      end.offset - first.offset > most_steps)
    throw OutOfReach{
        "a sum must go from a fixed index to about k, with terms that do not depend on k"};
  for (const Fold& known : folds_) {
    if (is_closed && known.terms == terms && known.end == end) return known;
  }

  const int fewest = terms.op == NodeOp::sum ? 0 : 1;
  if (!is_at_least(end, first.offset + fewest)) throw OutOfReach{"a range may have no terms"};
  const auto name_up_to = [&](const Index& other) {
    thm::Node whole = terms;
    whole.operands[1] = {.op = NodeOp::index, .target = node.target};
    At inner = at;
    inner[node.target] = other;
    return text(whole, inner);
  };
  const bool has_earlier =
      is_at_least(end + -1, first.offset + fewest) && (end.ks == 0 || end.offset > 0);
  Fold state{terms, end, {.is_never_negative = true}, {}};
  At last = at;
  last[node.target] = end + -1;
  if (has_earlier) {
    state = fold(node, at, end + -1);
    if (node.sort == thm::Sort::point) {
      state.point = state.point + point(node.operands[2], last);
      if (node.op == NodeOp::mean) terms_of_means_.push_back(named(node.operands[2], last));
    } else if (const Scalar next = number(node.operands[2], last); terms.op == NodeOp::sum) {
      state.number = state.number + next;
    } else {
      state.number = extreme(terms.op == NodeOp::least, state.number, next,
                             {name_up_to(end), name_up_to(end + -1), text(node.operands[2], last)});
    }
  } else if (end.ks == 1) {
    state = unknown_fold(terms, end, name_up_to(end));
  } else if (fewest == 1) {
    state.number = number(node.operands[2], last);
  }
  state.end = end;
  if (is_closed) folds_.push_back(state);
  return state;
}

Scalar Window::folded_number(const thm::Node& node, const At& at) {
  const Index end = index(node.operands[1], at);
  Scalar total = fold(node, at, end).number;
  if (node.op != NodeOp::mean) return total;
  return times({constant_form(1 / divisor(value_of(end) - value_of(index(node.operands[0], at)),
                                          "the number of terms"))},
               total);
}

Vec Window::folded_point(const thm::Node& node, const At& at) {
  const Index end = index(node.operands[1], at);
  Vec total = fold(node, at, end).point;
  if (node.op != NodeOp::mean) return total;
  return (1 /
          divisor(value_of(end) - value_of(index(node.operands[0], at)), "the number of terms")) *
         total;
}

template Scalar Window::term(int, const Index&);
template Vec Window::term(int, const Index&);

}  // namespace optcheck::properties::detail::windows
