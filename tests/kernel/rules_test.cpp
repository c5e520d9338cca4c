// The kernel by itself: its notation, its rules and its laws.

#include <fmt/format.h>

#include <set>

#include "properties/kernel/proof.hpp"
#include "tests/catch.hpp"
#include "tests/kernel/model.hpp"

namespace optcheck::tests {

namespace {

using kernel::Fact;
using kernel::Sort;
using Lines = std::vector<std::string>;

const Lines declarations{"symbol a: number",      "symbol b: number", "symbol n: whole",
                         "symbol u: point",       "symbol v: point",  "symbol f(number): number",
                         "symbol p(whole): truth"};

kernel::Claim claim_with(const Lines& more) {
  Lines lines = declarations;
  lines.insert(lines.end(), more.begin(), more.end());
  return kernel::read_claim(lines);
}

/// Empty if the kernel accepts it.
std::string flaw_in(const Lines& statement, const Lines& proof) try {
  check(claim_with(statement), proof);
  return "";
} catch (const kernel::OutOfReach& failure) {
  return failure.reason;
}

/// Few and small, so that a rule often applies to them by chance.
class TermWriter {
 public:
  explicit TermWriter(std::uint64_t seed) : dice(seed) {}

  Dice dice;

  kernel::Term variable() { return read(dice.word({"a", "b", "n", "u", "v"}), symbols_); }
  kernel::Term of(const char* pattern, int depth) { return read(filled(pattern, depth), symbols_); }

 private:
  std::string filled(std::string_view pattern, int depth) {
    std::string text;
    for (const char c : pattern) {
      const int rest = dice.chance(40) ? 0 : depth;
      text +=
          c < 'A' || c > 'Z' ? std::string(1, c) : '(' + filled(choice(c, rest), rest - 1) + ')';
    }
    return text;
  }

  std::string choice(char kind, int depth) {
    if (kind == 'W') return dice.word({"0", "1", "2", "n", "n", "n + 1", "-1"});
    if (kind == 'P')
      return depth <= 0 ? dice.word({"u", "v", "origin"})
                        : dice.word({"P + P", "P - P", "N*P", "P/N", "-P"});
    if (kind == 'S')
      return dice.word({"sum(W <= i < W, N*i)", "mean(W <= i < W, i*u)", "mean(W <= i < W, f(i))",
                        "least(W <= i < W, f(i))", "greatest(W <= i < W, f(i))",
                        "every(W <= i < W, p(i))", "some(W <= i < W, p(i))"});
    if (kind == 'N')
      return depth <= 0 ? dice.word({"a", "a", "b", "n", "0", "1", "2"})
                        : dice.word({"N + N", "N - N", "N*N", "N/N", "a/a", "-N", "N^2", "N^(-1)",
                                     "N^W", "f(N)", "dot(P, P)", "sqrt(N)", "min(N, N)"});
    return depth <= 1 ? dice.word({"N <= N", "0 <= N", "N < N", "0 < N", "N = N", "N^2 = N",
                                   "not (N = 0)", "P = P", "p(W)", "true"})
                      : dice.word({"F and F", "F or F", "F -> F", "not F", "F = F"});
  }

  kernel::Symbols symbols_ = claim_with({"show true"}).symbols;
};

Model random_model(std::uint64_t seed) {
  const auto draw = [seed](Sort sort, std::uint64_t salt) -> Model::Value {
    Dice dice(seed * 1'000'003 + salt);
    const auto half = [&] {
      return Interval(mpq_class(dice.among<int>({-2, -1, 0, 0, 1, 2, 2, 8})) / 2);
    };
    if (sort == Sort::truth) return dice.chance(60);
    if (sort == Sort::point) return ExactVector{half(), half()};
    return sort == Sort::whole ? dice.below(5) - 1 : half();
  };
  Model model;
  model.origin = ExactVector(2);
  model.symbol = [draw](const kernel::Symbol& symbol, const Model::Values& at) {
    const std::string argument =
        at.empty() ? "" : std::get<Interval>(at[0]).exactly("it").get_str();
    std::uint64_t salt = 0;
    for (const char c : symbol.name + argument) salt = 131 * salt + static_cast<unsigned char>(c);
    return draw(symbol.gives, salt);
  };
  model.samples = [draw](Sort sort, const Model::Values& outer) {
    return Model::Values{draw(sort, 2 * outer.size()), draw(sort, 2 * outer.size() + 1)};
  };
  return model;
}

/// In how many of the models its assumptions are true.
int count_confirmations(const Fact& fact, std::uint64_t first_model, int models) {
  int count = 0;
  for (int i = 0; i < models; ++i) {
    Model model = random_model(first_model + i);
    try {
      if (!std::ranges::all_of(fact.assumptions(),
                               [&](const kernel::Term& p) { return model.is_true(p); }))
        continue;
      const bool is_true = model.is_true(fact.formula());
      if (!is_true)
        FAIL("this is false in model " << first_model + i << ": " << printed(fact.formula()));
      ++count;
    } catch (const grading::detail::Unsettled&) {  // NOLINT(bugprone-empty-catch): it has a root.
    }
  }
  return count;
}

/// Often one that the rule is about to accept, or just not to.
kernel::Term term_for(std::string_view rule, const std::vector<Fact>& facts, TermWriter& terms) {
  if (rule == "generalise") return terms.variable();
  if (rule == "unfold") return terms.of("S", 1);
  if (rule == "square" || rule == "specialise")
    return terms.of(terms.dice.chance(50) ? "N" : "P", 1);
  if (facts.empty() || terms.dice.chance(30)) return terms.of("F", 2);
  const kernel::Term& p = facts[0].formula();
  if (rule == "discharge" && !facts[0].assumptions().empty()) return facts[0].assumptions()[0];
  if (rule == "replace" && facts[1].formula().is(kernel::Op::equal))
    return p.with(facts[1].formula()[0],
                  terms.dice.chance(70) ? facts[1].formula()[1] : terms.variable());
  if (rule != "algebra") return p.operands().empty() ? p : terms.dice.among(p.operands());
  kernel::Term total = terms.of("N - N", 1) * terms.dice.below(2);
  for (const Fact& fact : facts) {
    const kernel::Term& q = fact.formula();
    if (q.is_inequality()) total = total + room(q);
    if (q.is(kernel::Op::equal)) total = total + terms.of("N", 0) * (q[0] - q[1]);
    if (q.is(kernel::Op::negation) && q[0].is(kernel::Op::equal))
      total = total + q[0][0] / q[0][0] - 1;  // NOLINT(misc-redundant-expression)
  }
  return {terms.dice.among<kernel::Op>({kernel::Op::at_most, kernel::Op::below, kernel::Op::equal}),
          {0, total}};
}

}  // namespace

TEST_CASE("a term of the kernel reads back as it is printed") {
  TermWriter terms(1);
  const kernel::Symbols symbols = claim_with({"show true"}).symbols;
  for (int i = 0; i < 3000; ++i) {
    // The variable has the letter of a symbol that stays free.
    const kernel::Term named_alike = kernel::variable("?a", Sort::number);
    const kernel::Term p =
        terms.of(i % 2 == 0 ? "F" : "every(W <= j < W, sum(j <= i < W, N*i*j) < N or F)", 3)
            .with(read("b", symbols), named_alike);
    const kernel::Term term =
        either(for_all(named_alike, p), for_all(terms.variable(), for_all(named_alike, p)));
    REQUIRE(read(printed(term), symbols) == term);
  }
}

TEST_CASE("the laws of the kernel are true") {
  for (const kernel::Term& law : kernel::laws())
    CHECK(count_confirmations(Fact::law(law), 0, 300) > 20);
}

TEST_CASE("whatever the rules make of random facts is true") {
  const std::vector<std::pair<std::string_view, int>> rules{
      {"assume", 0},  {"discharge", 1},  {"apply", 2},      {"logic", 1},   {"logic", 2},
      {"replace", 2}, {"generalise", 1}, {"specialise", 1}, {"algebra", 0}, {"algebra", 1},
      {"algebra", 3}, {"square", 0},     {"multiply", 2},   {"unfold", 0}};
  std::map<std::string_view, int> confirmed;
  const int rounds = number_from_environment("OPTCHECK_CLAIMS", 1000);
  for (int round = 0; round < rounds; ++round) {
    const std::uint64_t seed = 10'000'000ULL * number_from_environment("OPTCHECK_SEED", 1) + round;
    TermWriter terms(seed);
    std::vector<Fact> pool{Fact::assume(terms.of("F", 1))};
    for (int attempt = 0; attempt < 100; ++attempt) {
      const auto [rule, count] = terms.dice.among(rules);
      std::vector<Fact> facts;
      facts.reserve(count);
      for (int i = 0; i < count; ++i) facts.push_back(terms.dice.among(pool));
      try {
        const bool has_term = rule != "apply" && rule != "multiply";
        if (rule == "apply" && facts[0].formula().is(kernel::Op::implies) && terms.dice.chance(50))
          facts[1] = Fact::assume(facts[0].formula()[0]);
        const Fact fact = kernel::by_rule(
            rule, facts,
            has_term ? std::vector{term_for(rule, facts, terms)} : std::vector<kernel::Term>());
        // The model can show that a formula about all values is false, but not that it is true.
        const bool is_general = printed(fact.formula()).find("all ") != std::string::npos;
        if (is_general && rule != "generalise") continue;
        INFO(rule << " in round " << round);
        confirmed[rule] += count_confirmations(fact, seed * 8, 8);
        pool.push_back(fact);
      } catch (const kernel::OutOfReach&) {  // NOLINT(bugprone-empty-catch): most do not apply.
      }
    }
  }
  for (const auto& [rule, count] : rules) {
    INFO(rule);
    CHECK(confirmed[rule] > rounds / 4);
  }
}

TEST_CASE("the kernel checks a proof by induction, and none with a flaw") {
  const Lines statement{"given p(0)", "given all whole m: 0 <= m -> p(m) -> p(m + 1)",
                        "show all whole m: 0 <= m -> p(m)"};
  const Lines proof{"1 = assume p(0)", "2 = assume all whole i: 0 <= i -> p(i) -> p(i + 1)",
                    "3 = specialise #2 n", "4 = induction #1 #3 n"};
  CHECK(flaw_in(statement, proof).empty());

  const auto refused = [](const std::string& base, const std::string& step,
                          const std::string& variable) {
    // The step is true by logic, so nothing is assumed of its variable.
    const std::string flaw = flaw_in({"show true"}, {"1 = assume " + base, "2 = logic " + step,
                                                     "3 = induction #1 #2 " + variable});
    return flaw.starts_with("line 3 of the proof");
  };
  CHECK_FALSE(refused("p(0) -> true", "0 <= n -> (p(n) -> true) -> p(n + 1) -> true", "n"));
  CHECK(refused("p(1) -> true", "0 <= n -> (p(n) -> true) -> p(n + 1) -> true", "n"));
  CHECK(refused("p(0)", "0 <= n -> p(n) -> p(n)", "n"));
  CHECK(refused("p(n) -> true", "n <= n -> (p(n) -> true) -> p(n + 1) -> true", "n"));
  CHECK(refused("0 = 0 -> true", "0 <= a -> (a = 0 -> true) -> a + 1 = 0 -> true", "a"));
  CHECK(refused("1/2 = 0 -> true", "1/2 <= n -> (n = 0 -> true) -> n + 1 = 0 -> true", "n"));
  CHECK(flaw_in({"show true"}, {"1 = assume p(0)", "2 = assume 0 <= n -> p(n) -> p(n + 1)",
                                "3 = induction #1 #2 n"})
            .ends_with("something is assumed of the variable"));
}

TEST_CASE("the kernel refuses a step, and says why") {
  const std::string deep = std::string(2000, '(') + 'a' + std::string(2000, ')');
  for (const auto& [proof, reason] : std::vector<std::pair<Lines, std::string>>{
           {{"1 = assume 0 < a"}, "no step derives from what is given: 0 < a"},
           {{"1 = algebra a/a = 1"}, "its sides are not the same"},
           {{"1 = algebra a*a^(-1) = 1"}, "its sides are not the same"},
           {{"1 = algebra sqrt(a)^2 = a"}, "its sides are not the same"},
           {{"1 = square a", "2 = algebra #1 0 < a*a"}, "nothing is left over to make it strict"},
           {{"1 = assume a = a + 1", "2 = algebra #1 0 < a"}, "defined by itself"},
           {{"1 = assume 0 < a", "2 = generalise #1 a"}, "something is assumed of the variable"},
           {{"1 = law all whole m: all whole n: m < n -> m + 1 <= n", "2 = specialise #1 1/2"},
            "cannot have that value"},
           {{"1 = law all number m: all number n: m < n -> m + 1 <= n"}, "no such law"},
           {{"1 = assume a + u = u"}, "do not fit"},
           {{"1 = assume p(1/2)"}, "do not fit"},
           {{"1 = assume a"}, "this is no formula"},
           {{"1 = assume c < 1"}, "not expected: c"},
           {{"1 = assume a < 1 a"}, "not expected: a"},
           {{"1 = apply #1 #1"}, "no such step above"},
           {{"1 = logic true", "1 = logic true"}, "two steps have one name"},
           {{"1 = believe 0 < a"}, "no such rule"},
           {{"symbol a: whole"}, "declared twice"},
           {{"symbol sqrt(number): number"}, "not expected: sqrt"},
           {{"1 = square " + deep}, "too large"},
           {{"1 = algebra (a + b + n + 1)^1000 = 0"}, "too large"},
       }) {
    const std::string flaw = flaw_in({"show 0 < a"}, proof);
    INFO(proof.back().substr(0, 80) << ": " << flaw);
    CHECK(flaw.find(reason) != std::string::npos);
  }
}

}  // namespace optcheck::tests
