#include <fmt/format.h>

#include <cmath>

#include "properties/language/elaborate.hpp"
#include "properties/language/evaluator.hpp"

namespace optcheck::properties::detail::thm {

namespace {

/// The lines are tried at this many k from their first.
constexpr int rehearsed_steps = 5;

/// A world in which only literals and indices have values.
class Rehearsal {
 public:
  struct Scalar {
    std::optional<long double> known{};

    Scalar with(const Scalar& other, const auto& operation) const {
      return {known && other.known ? std::optional(operation(*known, *other.known)) : std::nullopt};
    }
    Scalar& operator+=(const Scalar& other) { return *this = with(other, std::plus<>()); }
    Scalar& operator-=(const Scalar& other) { return *this += -other; }
    Scalar operator-() const { return with({-1}, std::multiplies<>()); }
  };
  struct Vec {
    Vec& operator+=(const Vec& /*other*/) { return *this; }
    Vec& operator-=(const Vec& /*other*/) { return *this; }
    Vec operator-() const { return {}; }
  };
  static constexpr bool runs_code = false;

  Rehearsal(const Theorem& theorem, int N) : values(theorem, *this), theorem_(theorem), N_(N) {}

  int horizon() const { return N_; }
  /// Longer ones may differ by less than a long double can tell.
  static Scalar literal(const std::string& digits) {
    const bool is_short = digits.size() < 8 && digits.find_first_of("eE") == std::string::npos;
    return is_short ? Scalar{std::strtold(digits.c_str(), nullptr)} : Scalar();
  }
  static Scalar whole(int value) { return {value}; }
  static Vec zero() { return {}; }
  static bool is_zero(const Scalar& a) { return a.known == 0; }
  static bool is_negative(const Scalar& a) { return a.known.value_or(0) < -1e-9L; }
  static Scalar times(const Scalar& a, const Scalar& b) {
    return is_zero(a) || is_zero(b) ? Scalar{0} : a.with(b, std::multiplies<>());
  }
  static Scalar over(const Scalar& a, const Scalar& b) { return a.with(b, std::divides<>()); }
  static Vec times(const Scalar& /*a*/, Vec v) { return v; }
  static Vec over(Vec v, const Scalar& /*a*/) { return v; }
  static Scalar power(const Scalar& a, const Scalar& b) {
    return is_zero(a) && b.known > 0 ? a : Scalar();
  }
  static Scalar apply(Node::Op op, const Scalar& a) {
    if (op == Node::Op::square) return times(a, a);
    if (op == Node::Op::ln && a.known == 1) return {0};
    const bool is_own_root = a.known && *a.known * *a.known == *a.known;
    return op == Node::Op::sqrt && is_own_root ? a : Scalar();
  }
  static Scalar extreme(Node::Op op, const Scalar& a, const Scalar& b) {
    return a.with(b, [&](long double x, long double y) {
      return op == Node::Op::min ? std::min(x, y) : std::max(x, y);
    });
  }
  static Scalar measure(const Node& /*node*/, const auto&... /*points*/) { return {}; }
  static Vec ask(const Node& /*node*/, Vec v) { return v; }
  static Vec prox(int /*function*/, const Scalar& /*step*/, Vec v) { return v; }
  static Vec mirror_step(const Scalar& /*step*/, Vec x, Vec /*g*/) { return x; }
  static void defined(int /*id*/, int /*index*/, const auto& /*value*/) {}
  static Vec free_point(int /*id*/, int /*index*/) { return {}; }
  int term_of(int id, int index) {
    function_terms[id] = std::max(function_terms[id], index + 1);
    return id;
  }
  static int previous(int /*id*/, int index) { return std::max(index - 1, 0); }
  static bool is_met(const Scalar& /*excess*/) { return true; }
  static int dimension() { return 1; }
  static Vec basis(int /*i*/) { return {}; }
  static Vec solve(const std::vector<Vec>& /*columns*/, Vec v) { return v; }
  static Vec image(const Node& /*node*/, Vec v) { return v; }
  static Vec ask(const Node& /*node*/, Vec u, Vec /*v*/) { return u; }

  Scalar free_number(int id, int index) {
    const Symbol& symbol = theorem_.symbols[id];
    for (const Limit& lower : symbol.limits) {
      const Scalar from = values.number(lower.value, {index});
      for (const Limit& upper : symbol.limits) {
        const bool may_be_vacuous =
            symbol.kind == Symbol::Kind::bound &&
            (!theorem_.needs(lower.value).empty() || !theorem_.needs(upper.value).empty());
        if (lower.is_upper || !upper.is_upper || may_be_vacuous) continue;
        Scalar width = values.number(upper.value, {index});
        const bool is_same = lower.value == upper.value || is_zero(width -= from);
        if (is_negative(width) || (is_same && (lower.is_open || upper.is_open))) {
          throw Meaningless(symbol.place,
                            fmt::format("no number meets the hypotheses on '{}'; are the "
                                        "ends of its interval the wrong way round?",
                                        symbol.name));
        }
      }
    }
    return {};
  }

  void evaluate(const Node& node, const Indices& at) {
    node.sort == Sort::point ? static_cast<void>(values.point(node, at))
                             : static_cast<void>(values.number(node, at));
  }

  /// Returns false if the run ends before it.
  bool evaluate(const Assertion& assertion, int k) try {
    for (const Fact& fact : assertion.facts) {
      values.for_each_index(fact, k, [&](const Indices& at) {
        evaluate(fact.left, at);
        evaluate(fact.right, at);
      });
    }
    return true;
  } catch (const RunEnded& ending) {
    passed_limit = ending.limit;
    return false;
  }

  /// The number of the last iterate that has been asked for.
  int reach() const {
    int terms = 1;
    for (int id = 0; id < std::ssize(theorem_.symbols); ++id) {
      const bool is_method = theorem_.symbols[id].is_recurrence() ||
                             (theorem_.library && theorem_.library->sequence == id);
      if (is_method) terms = std::max(terms, values.terms_known<Vec>(id));
    }
    return terms - 1;
  }

  Evaluator<Rehearsal> values;
  const char* passed_limit = nullptr;
  std::map<int, int> function_terms;  ///< How many have been asked for, by sequence.

 private:
  const Theorem& theorem_;
  int N_;
};

class Director {
 public:
  Director(Theorem& theorem, Mistakes& mistakes) : theorem_(theorem), mistakes_(mistakes) {}

  void run() {
    const std::size_t before = mistakes_.count();
    for (int id = 0; id < std::ssize(theorem_.symbols); ++id) try_symbol(id);
    for (Assertion& assertion : theorem_.assertions) try_assertion(assertion);
    if (mistakes_.count() == before) attempt("", [&] { measure_runs(); });
  }

 private:
  void attempt(const std::string& advice, const auto& work) {
    try {
      work();
    } catch (const Meaningless& error) {
      const auto& [place, message] = error.mistake;
      const bool is_circle = message.find("through itself") != std::string::npos;
      mistakes_.add({place.source ? place : theorem_.block.head.place,
                     is_circle ? message : message + advice});
    } catch (const RunEnded&) {  // NOLINT(bugprone-empty-catch): a run may end.
    }
  }

  void try_symbol(int id) {
    const Symbol& symbol = theorem_.symbols[id];
    // A formula for each k is used only from the k at which it has a value.
    const int index = !symbol.is_sequence      ? 0
                      : symbol.is_recurrence() ? rehearsed_steps + symbol.rule_offset
                                               : 20;
    const bool may_look_back = symbol.is_recurrence() && symbol.starts.size() == 1;
    attempt(may_look_back ? "; does the recurrence need a second start, or a later index?" : "",
            [&] {
              Rehearsal rehearsal(theorem_, 2 * index + 1);
              if (symbol.sort == Sort::point)
                rehearsal.values.remembered<Rehearsal::Vec>(id, index);
              if (symbol.sort == Sort::number)
                rehearsal.values.remembered<Rehearsal::Scalar>(id, index);
              require_possible_class(symbol, rehearsal);
            });
  }

  void require_possible_class(const Symbol& member, Rehearsal& rehearsal) const {
    const Class& traits = member.traits;
    for (const Membership& membership : member.memberships) {
      for (const Node& argument : membership.arguments) {
        if (argument.op == Node::Op::symbol &&
            theorem_.symbols[argument.target].kind == Symbol::Kind::mirror)
          continue;
        rehearsal.values.number(argument);
        if (theorem_.depends_on_points(argument))
          throw Meaningless(argument.place,
                            "the constant of a class cannot depend on points or functions");
      }
    }
    for (const auto* const constant : {&traits.L, &traits.G, &traits.mu, &traits.D, &traits.M}) {
      if (!*constant) continue;
      const Node& node = **constant;
      const Rehearsal::Scalar value = rehearsal.values.number(node);
      const bool may_vanish = constant == &traits.mu || constant == &traits.D ||
                              (constant == &traits.M && !traits.is_twice_differentiable);
      if (Rehearsal::is_negative(value) || (Rehearsal::is_zero(value) && !may_vanish))
        throw Meaningless(node.place, "this constant must be positive");
    }
    if (traits.mu) require_not_negative(*traits.mu, rehearsal);
    if (!traits.L || !traits.mu) return;
    Rehearsal::Scalar room = rehearsal.values.number(*traits.L);
    if (Rehearsal::is_negative(room -= rehearsal.values.number(*traits.mu)))
      throw Meaningless(traits.mu->place,
                        "no function meets these hypotheses: mu cannot be above L");
  }

  /// With μ < 0 a function would not be convex, so its interval may not reach there.
  void require_not_negative(const Node& mu, Rehearsal& rehearsal) const {
    if (mu.op != Node::Op::symbol || !mu.operands.empty()) return;
    const auto restricts_it = [&](const Assertion& line) {
      return line.is(Keyword::assume) && !line.is_in_limits &&
             theorem_.needs(line).contains(mu.target);
    };
    std::vector<Limit> lower = theorem_.symbols[mu.target].limits;
    std::erase_if(lower, [](const Limit& limit) { return limit.is_upper; });
    const auto is_negative = [&](const Limit& limit) {
      return Rehearsal::is_negative(rehearsal.values.number(limit.value));
    };
    if (!lower.empty() && std::all_of(lower.begin(), lower.end(), is_negative) &&
        std::none_of(theorem_.assertions.begin(), theorem_.assertions.end(), restricts_it))
      throw Meaningless(mu.place, "this constant cannot be negative; start its interval at 0");
  }

  /// The k that a line speaks of first and last, in a run with this horizon.
  static std::pair<int, int> range_of(const Assertion& assertion, Rehearsal& rehearsal, int last) {
    if (!assertion.has_k) return {0, 0};
    if (!assertion.last_k) return {assertion.first_k, last};
    const int own = rehearsal.values.whole(*assertion.last_k);
    return assertion.is_at_last_k ? std::pair(own, own)
                                  : std::pair(assertion.first_k, std::min(own, last));
  }

  void try_assertion(Assertion& assertion) {
    const int N = assertion.first_k + 2 * rehearsed_steps;
    std::optional<int> ahead;
    attempt("", [&] {
      Rehearsal plan(theorem_, N);
      const auto [first, last] = range_of(assertion, plan, assertion.first_k + rehearsed_steps);
      if (first < 0 || last < first)
        throw Meaningless(assertion.line.range->place, "there is no such k");
      for (int k = first; k <= last; ++k) {
        std::string advice = assertion.has_k ? fmt::format(" at k = {}", k) : "";
        if (assertion.has_k && k == first && !assertion.is_at_last_k)
          advice +=
              fmt::format("; add 'for k >= {}' to line {}", k + 1, assertion.line.place.line());
        attempt(advice, [&, is_first = k == first] {
          Rehearsal rehearsal(theorem_, N);
          if (rehearsal.evaluate(assertion, k)) {
            ahead = std::min(ahead.value_or(longest_run), rehearsal.reach() - k);
          } else if (is_first && rehearsal.passed_limit != nullptr) {
            mistakes_.add({assertion.line.subject.place, rehearsal.passed_limit});
          } else if (is_first && theorem_.horizon < 0) {
            throw Meaningless(assertion.line.place, "the run ends before this line has a value");
          }
        });
      }
    });
    if (assertion.has_k && !assertion.is_at_last_k)
      assertion.ahead = std::max(ahead.value_or(0), 0);
  }

  /// Of a run of K steps: each line at its last k. Returns whether some `show` had a value there.
  bool run_to(int K, Rehearsal& rehearsal) const {
    bool shows = false;
    for (const Assertion& assertion : theorem_.assertions) {
      const auto [first, last] = range_of(assertion, rehearsal, K - assertion.ahead);
      const bool is_cut_short =
          assertion.has_k && !assertion.is_at_last_k && last < K - assertion.ahead;
      const bool has_value = first <= last && rehearsal.evaluate(assertion, last);
      const bool goes_with_run =
          theorem_.horizon >= 0 || (assertion.has_k && !assertion.is_at_last_k && !is_cut_short);
      shows = shows || (has_value && goes_with_run && assertion.is(Keyword::show));
    }
    return shows;
  }

  /// Where the lists or the lines' own ranges end a run.
  std::optional<int> longest_run_of(int lowest) const {
    const auto reaches = [&](int K) {
      Rehearsal rehearsal(theorem_, K);
      return run_to(K, rehearsal);
    };
    const auto may_end = [](const Line& line) {
      const auto has_list = [](const Term& term) {
        return term.any([](const Term& part) { return part.kind == Term::Kind::list; });
      };
      return (line.range && line.range->text != ">=") || has_list(line.subject) ||
             std::any_of(line.terms.begin(), line.terms.end(), has_list);
    };
    const std::vector<Line>& lines = theorem_.block.lines;
    int beyond = static_cast<int>(longest_line / 2);  // No list is longer.
    if (std::none_of(lines.begin(), lines.end(), may_end) || reaches(beyond)) return std::nullopt;
    int reached = lowest;
    while (beyond - reached > 1) {
      const int K = (reached + beyond) / 2;
      (reaches(K) ? reached : beyond) = K;
    }
    return reached;
  }

  /// The first that meets the hypotheses which are about it alone, such as N >= 60.
  int least_horizon() const {
    constexpr int latest = 1000;
    for (int N = 1; theorem_.horizon >= 0 && N <= latest; ++N) {
      Rehearsal rehearsal(theorem_, N);
      const auto rules_it_out = [&](const Fact& fact) {
        if (fact.kind == Fact::Kind::member || fact.left.sort != Sort::number) return false;
        Rehearsal::Scalar room = rehearsal.values.number(fact.right);
        return Rehearsal::is_negative(room -= rehearsal.values.number(fact.left));
      };
      if (std::ranges::none_of(theorem_.assertions, [&](const Assertion& line) {
            return line.is(Keyword::assume) && !line.has_k &&
                   theorem_.needs(line) == std::set{theorem_.horizon} &&
                   std::ranges::any_of(line.facts, rules_it_out);
          }))
        return N;
    }
    return 1;
  }

  void measure_runs() {
    int lowest = least_horizon();
    bool has_run = theorem_.horizon >= 0;
    for (const Assertion& assertion : theorem_.assertions) {
      if (!assertion.has_k || assertion.is_at_last_k) continue;
      has_run = true;
      if (theorem_.horizon < 0 && assertion.is(Keyword::show))
        lowest = std::max(lowest, assertion.first_k + assertion.ahead);
    }
    if (has_run) theorem_.lengths = {lowest, std::max(100, lowest + 25), longest_run_of(lowest)};

    const int K = has_run ? std::min(lowest + rehearsed_steps,
                                     theorem_.lengths->highest.value_or(longest_run))
                          : 0;
    Rehearsal rehearsal(theorem_, K);
    run_to(K, rehearsal);
    if (!has_run) theorem_.fixed_steps = rehearsal.reach();
    if (theorem_.library)
      rehearsal.values.remembered<Rehearsal::Vec>(theorem_.library->sequence,
                                                  K + theorem_.fixed_steps);
    const int steps = K + theorem_.fixed_steps;
    std::vector<int> read(theorem_.symbols.size());
    for (int id = 0; id < std::ssize(read); ++id) {
      read[id] = terms_of(id, rehearsal);
      theorem_.overhang = std::max(theorem_.overhang, read[id] - 1 - steps);
    }
    for (const auto& [id, terms] : rehearsal.function_terms) read[id] = terms;
    for (Assertion& line : theorem_.assertions) {
      if (line.is(Keyword::assume) && line.has_k && !line.last_k)
        follow_hypothesis(line, K, read, rehearsal);
    }
    for (int id = 0; id < std::ssize(read); ++id) {
      if (is_free(id)) theorem_.symbols[id].surplus = std::max(terms_of(id, rehearsal) - steps, 0);
    }
  }

  bool is_free(int id) const {
    const Symbol::Kind kind = theorem_.symbols[id].kind;
    return kind == Symbol::Kind::number || kind == Symbol::Kind::points;
  }

  static int terms_of(int id, const Rehearsal& rehearsal) {
    return std::max(rehearsal.values.terms_known<Rehearsal::Scalar>(id),
                    rehearsal.values.terms_known<Rehearsal::Vec>(id));
  }

  /// Other lines may have `read` terms of a free sequence that the hypothesis restricts only at a
  /// later k. A run must have all that it needs there, or those terms would be left unrestricted.
  void follow_hypothesis(Assertion& line, int K, const std::vector<int>& read,
                         Rehearsal& rehearsal) const {
    const int last = std::max(K - line.ahead, line.first_k);
    Rehearsal alone(theorem_, K);
    alone.evaluate(line, last);

    for (int id = 0; id < std::ssize(read); ++id) {
      const int terms = is_free(id) ? terms_of(id, alone) : alone.function_terms[id];
      if (!theorem_.symbols[id].is_sequence || theorem_.symbols[id].count >= 0 || terms == 0)
        continue;
      line.reads[id] = terms - 1 - last;
      line.further = std::max(line.further, read[id] - terms);
    }
    if (line.further > 0) rehearsal.evaluate(line, last + line.further);
  }

  Theorem& theorem_;
  Mistakes& mistakes_;
};

}  // namespace

void rehearse(Theorem& theorem, Mistakes& mistakes) { Director(theorem, mistakes).run(); }

}  // namespace optcheck::properties::detail::thm
