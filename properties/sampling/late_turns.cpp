#include "properties/sampling/late_turns.hpp"

#include <fmt/format.h>

#include "properties/data/dice.hpp"
#include "properties/sampling/case.hpp"

namespace optcheck::properties::detail::thm {

namespace {

using Op = Node::Op;

/// A formula's values at these k, each twice the last.
constexpr std::array late_ks{longest_run / 4, longest_run / 2, longest_run};
using Course = std::array<double, late_ks.size()>;
constexpr Course level{1, 1, 1};

/// The gain of one term on another, as a power of k: more than rounding, and more than a logarithm.
constexpr double any_gain = 1e-9;
constexpr double fast_gain = 0.25;
/// Long runs tell two orders apart that differ by more.
constexpr double slight_order = 0.05;

int sign_of(double value) { return static_cast<int>(value > 0) - static_cast<int>(value < 0); }

/// As a power of k, if their ratio grows at least as ln k does. That of ln k and Σ 1/i levels off.
double lasting_gain(const Course& term, const Course& other) {
  const auto ratio = [&](int i) { return std::abs(term[i] / other[i]); };
  const double gain = std::log2(ratio(2) / ratio(1));
  return std::isfinite(gain) && ratio(2) - ratio(1) > 0.95 * (ratio(1) - ratio(0)) ? gain : 0;
}

/// One plain case, with each of the late k as its horizon.
class LateCase {
 public:
  LateCase(const Prepared& prepared, int index) {
    for (const int N : late_ks) runs_.emplace_back(prepared, index, N);
  }

  std::optional<Course> course_of(const Node& node) try {
    Course course{};
    for (std::size_t i = 0; i < late_ks.size(); ++i)
      course[i] =
          runs_[i].instance.values.number(node, {late_ks[i], late_ks[i], late_ks[i]}).value();
    return course;
  } catch (const RunEnded&) {
    return std::nullopt;
  } catch (const std::logic_error&) {  // A formula, or an oracle, has no value there.
    return std::nullopt;
  }

 private:
  struct Run {
    Run(const Prepared& prepared, int index, int N)
        : dice(1, 0, index, 10), instance(prepared, given, check, N, 1) {}

    Instance preset;
    Dice dice;
    Source source{preset, &dice};
    Given<double> given{source, library<double>(), nullptr};
    Ledger ledger;
    Check<double> check{ledger, nullptr};
    Case<double> instance;
  };

  std::deque<Run> runs_;
};

/// Goes through the formulas of one case. With each goes its `lean`: 1 if the claim is weaker for
/// its being larger, −1 if it is stronger, and 0 if that is not known.
class TurnFinder {
 public:
  /// For each term that gains on another: whether it has yet to pass that, and may do harm.
  using Turns = std::map<const Node*, bool>;

  TurnFinder(const Theorem& theorem, LateCase& values, Turns& turns)
      : theorem_(theorem), values_(values), turns_(turns) {}

  void visit(const Fact& fact, int lean) {
    if (fact.kind == Fact::Kind::member) return visit(fact.left, 0);
    std::vector<Term> terms;
    gather(fact.left, -1, terms);
    gather(fact.right, 1, terms);
    visit_sum(terms, fact.kind == Fact::Kind::equal ? 0 : lean);
  }

 private:
  struct Term {
    const Node* node;
    int sign;
  };

  /// It is a name with no index, or with one that grows with the run.
  bool is_late_term(const Node& node) const {
    return node.op == Op::symbol && (node.operands.empty() || node.has_indices() ||
                                     !theorem_.needs(node.operands[0]).empty());
  }

  /// What such a name stands for, unless it is a recurrence or free.
  const Node* meaning_of(const Node& node) const {
    if (!is_late_term(node)) return nullptr;
    const Symbol& let = theorem_.symbols[node.target];
    return let.rule && !let.is_recurrence() ? &*let.rule : nullptr;
  }

  /// It takes a late point of the run, so it has no course that is known in advance.
  bool follows_points(const Node& node) const {
    if (const Node* const meaning = meaning_of(node)) return follows_points(*meaning);
    if (is_late_term(node) && !node.operands.empty()) return theorem_.depends_on_points(node);
    return std::ranges::any_of(node.operands,
                               [&](const Node& part) { return follows_points(part); });
  }

  std::optional<Course> course_of(const Node& node) {
    return node.sort != Sort::number || follows_points(node) ? std::nullopt
                                                             : values_.course_of(node);
  }

  /// One that follows the points is mostly a gap or a norm.
  int sign_at_end(const Node& node) { return sign_of(course_of(node).value_or(level).back()); }

  void gather(const Node& node, int sign, std::vector<Term>& terms) const {
    if (const Node* const meaning = meaning_of(node)) return gather(*meaning, sign, terms);
    if (node.op == Op::negate) return gather(node.operands[0], -sign, terms);
    if (node.op != Op::add && node.op != Op::subtract) return terms.push_back({&node, sign});
    gather(node.operands[0], sign, terms);
    gather(node.operands[1], node.op == Op::add ? sign : -sign, terms);
  }

  /// `harms` says whether it would matter if the term took the lead.
  void note(const Node& term, const Course& own, const Course& leader, double least_gain,
            bool harms) {
    if (!(lasting_gain(own, leader) > least_gain)) return;
    const bool is_late = harms && std::abs(own.back()) < std::abs(leader.back());
    bool& always = turns_.try_emplace(&term, is_late).first->second;
    always = always && is_late;
  }

  void visit_sum(const std::vector<Term>& terms, int lean) {
    std::vector<std::pair<const Node*, Course>> known;
    for (const auto& [node, sign] : terms) {
      visit(*node, sign * lean);
      if (std::optional<Course> course = course_of(*node)) {
        for (double& value : *course) value *= sign;
        known.emplace_back(node, *course);
      }
    }
    for (const auto& [node, own] : known) {
      Course others{};
      for (const auto& [other, course] : known) {
        for (std::size_t i = 0; other != node && i < others.size(); ++i) others[i] += course[i];
      }
      // A logarithm that passes a constant of its own sign, as in 10 + ln k, changes little.
      const bool is_opposed = sign_of(own.back()) != sign_of(others.back());
      note(*node, own, others, is_opposed ? any_gain : fast_gain, sign_of(own.back()) * lean <= 0);
      // The others may cancel but for a drift, as t[k] − k/2 does.
      if (is_opposed && own.front() == own.back())
        note(*node, others, own, any_gain, sign_of(others.back()) * lean <= 0);
    }
  }

  void visit_extreme(const Node& node, int lean) {
    const int wins = node.op == Op::max ? 1 : -1;
    for (const Node& part : node.operands) {
      visit(part, lean);
      const std::optional<Course> own = course_of(part);
      for (const Node& other : node.operands) {
        const std::optional<Course> leader = own ? course_of(other) : std::nullopt;
        if (leader) note(part, *own, *leader, any_gain, wins * lean <= 0);
      }
    }
  }

  /// exp(a) is 1 + a until a nears 1.
  void visit_exponential(const Node& node, const std::optional<Course>& exponent, int lean) {
    if (exponent) note(node, *exponent, level, fast_gain, sign_of(exponent->back()) * lean <= 0);
  }

  void visit_power(const Node& node, int lean) {
    const std::optional<Course> base = course_of(node.operands[0]);
    const std::optional<Course> exponent = course_of(node.operands[1]);
    visit(node.operands[0], lean * sign_at_end(node.operands[1]) * sign_at_end(node.operands[0]));
    visit(node.operands[1], base ? lean * sign_of(base->back() - 1) : 0);
    if (!base || !exponent) return;
    const auto logarithm = [&](double factor, double power) {
      Course course{};
      for (std::size_t i = 0; i < course.size(); ++i)
        course[i] = ((*exponent)[i] - power) * std::log((*base)[i] / factor);
      return course;
    };
    visit_exponential(node, logarithm(1, 0), lean);
    // What a factor or a power has beside the nearest plain one, as in (0.25 − 1e-12)ᵏ or k^1.01,
    // is too little for the runs to show. A step may well have such a power.
    const double factor = std::round(base->back() * 1e4) / 1e4;
    const double power = std::round(2 * exponent->back()) / 2;
    const auto note_rest = [&](const Node& part, bool is_slight, const Course& rest) {
      note(part, rest, level, any_gain, is_slight && sign_of(rest.back()) * lean < 0);
    };
    if (base->front() == base->back())
      note_rest(node.operands[0],
                std::abs(base->back() - factor) > 1e-15 && std::abs(base->back() - factor) < 1e-7,
                logarithm(factor, 0));
    if (exponent->front() == exponent->back())
      note_rest(node.operands[1], std::abs(exponent->back() - power) < slight_order,
                logarithm(1, power));
  }

  void visit(const Node& node, int lean) {
    if (!visited_.emplace(&node, lean).second) return;
    const std::vector<Node>& parts = node.operands;
    if (node.op == Op::add || node.op == Op::subtract || node.op == Op::negate) {
      std::vector<Term> terms;
      gather(node, 1, terms);
      visit_sum(terms, lean);
    } else if (node.op == Op::symbol) {
      const Symbol& let = theorem_.symbols[node.target];
      if (let.rule && is_late_term(node)) visit(*let.rule, let.is_recurrence() ? 0 : lean);
    } else if (node.op == Op::multiply || node.op == Op::divide) {
      const int first = sign_at_end(parts[0]);
      const int second = sign_at_end(parts[1]);
      // Beside a factor that is 0 in this case, the other has no effect.
      if (second != 0) visit(parts[0], lean * second);
      if (first != 0) visit(parts[1], lean * first * (node.op == Op::divide ? -1 : 1));
    } else if (node.op == Op::min || node.op == Op::max) {
      visit_extreme(node, lean);
    } else if (node.op == Op::power) {
      visit_power(node, lean);
    } else if (node.op == Op::square || node.op == Op::abs) {
      visit(parts[0], lean * sign_at_end(parts[0]) * static_cast<int>(node.op == Op::square));
    } else {
      if (node.op == Op::exp) visit_exponential(node, course_of(parts[0]), lean);
      const bool rises =
          node.op == Op::sqrt || node.op == Op::ln || node.op == Op::exp || node.is_fold();
      for (const Node& part : std::span(parts).subspan(node.is_fold() ? 2 : 0))
        visit(part, rises ? lean : 0);
    }
  }

  const Theorem& theorem_;
  LateCase& values_;
  Turns& turns_;
  std::set<std::pair<const Node*, int>> visited_;
};

}  // namespace

/// A turn that is late only for some values of the numbers, as in 1 + μk, is early for others, and
/// has been sampled there. So it counts only if it is late in every case.
std::string late_turn_in(const Theorem& stated, const Prepared& prepared) {
  constexpr int plain_cases = 8;
  if (!stated.lengths || stated.lengths->highest.value_or(longest_run) < longest_run) return "";
  TurnFinder::Turns turns;
  for (int index = 0; index < plain_cases; ++index) {
    try {
      LateCase values(prepared, index);
      TurnFinder finder(stated, values, turns);
      for (const Assertion& line : stated.assertions) {
        const int lean = line.is_iff ? 0 : line.is(Keyword::assume) ? -1 : 1;
        const bool has_ended = line.last_k && stated.needs(*line.last_k).empty();
        for (const Fact& fact : line.facts) {
          if (!line.is(Keyword::step) && !has_ended) finder.visit(fact, lean);
        }
      }
    } catch (const HypothesisNotMet&) {  // NOLINT(bugprone-empty-catch): it is no case.
    } catch (const RunEnded&) {          // NOLINT(bugprone-empty-catch)
    } catch (const std::logic_error&) {  // NOLINT(bugprone-empty-catch)
    }
  }
  std::optional<Place> first;
  for (const auto& [term, is_late] : turns) {
    if (is_late && (!first || term->place.offset < first->offset)) first = term->place;
  }
  if (!first) return "";
  return fmt::format(
      "it changes course after k = {}, where the runs end.\n{}\nA proof would settle it",
      longest_run, first->marked("this term takes effect only later"));
}

}  // namespace optcheck::properties::detail::thm
