#include "tests/properties/support.hpp"

namespace optcheck::tests {

TEST_CASE("a false claim is refuted, with its simplest counterexample and first broken step") {
  const Result result = examine_law([]<class T>(Given<T>& given, Check<T>& check) {
    const Point<T> x = given.vector("x", given.dimension());
    check.step("true").at_most(norm(x), l1_norm(x));
    check.step("false").at_most(l1_norm(x), max_norm(x));
    check.step("also false").at_most(norm(x), max_norm(x));
    check.at_most(l1_norm(x), norm(x));
  });
  require_verdict(result, Verdict::refuted);
  const Example& example = result.counterexample.value();
  CHECK(example.data.find("x")->values == std::vector<double>{1, 1});
  CHECK(example.step.value().name == "false");
  CHECK(example.statement.value().left == "2");
  CHECK(example.statement.value().right == "1.41421");
  CHECK(result.steps == std::vector<std::string>{"true", "false", "also false"});
}

TEST_CASE("a claim that is false by a relative 1e-25 is refuted at every precision") {
  for (const int digits : {30, 50, 300}) {
    const auto law = []<class T>(Given<T>& given, Check<T>& check) {
      const Point<T> x = given.unit("scale") * given.vector("x", 3);
      const Point<T> y = given.vector("y", 3);
      check.at_most(dot(x, y), (1 - Number<T>(1e-25)) * norm(x) * norm(y));
    };
    const Result result = examine_law(law, {.digits = digits, .search_effort = 0});
    require_verdict(result, Verdict::refuted);
    CHECK(result.counterexample.value().statement.value().excess == "1e-25");
  }
}

TEST_CASE("a violation is found at any scale") {
  const Result result = examine_law([]<class T>(Given<T>& given, Check<T>& check) {
    const Number<T> tiny = Number<T>(1e-200) * given.positive_fraction("t");
    check.at_most(1.001 * tiny, tiny);
  });
  require_verdict(result, Verdict::refuted);
}

TEST_CASE("a bound that fails only below the reach of double is refuted") {
  const Result result = examine_law([]<class T>(Given<T>& given, Check<T>& check) {
    const Number<T> offset = 1 + given.fraction("offset");
    for (const auto k : check.each(1, given.horizon())) {
      const Number<T> x = offset + pow(Number<T>(0.5), k);
      check.at_most(x - offset, 1e12 * pow(Number<T>(0.35), k));  // False from k = 78.
    }
  });
  require_verdict(result, Verdict::refuted);
  CHECK(result.counterexample.value().statement.value().k == 78);
}

TEST_CASE("draws reach the ends of their ranges, tiny numbers and many dimensions") {
  for (const std::uint64_t seed : {1, 2, 3}) {
    const auto require_refuted = [&](const auto& law) {
      require_verdict(examine_law(law, {.seed = seed, .search_effort = 0}), Verdict::refuted);
    };
    require_refuted([](auto& given, auto& check) { check.below(given.real("x"), 3); });
    require_refuted([](auto& given, auto& check) { check.exactly(given.real("x") != 4); });
    require_refuted([](auto& given, auto& check) { check.exactly(given.real("x") != -4); });
    require_refuted([](auto& given, auto& check) {
      const auto x = given.real("x");
      check.exactly(x == 0 || abs(x) > 1e-10);
    });
    require_refuted([](auto& given, auto& check) {
      check.exactly(given.integer("i", 1, 1'000'000) < 1'000'000);
    });
    require_refuted([](auto& given, auto& check) { check.exactly(given.horizon() < 100); });
    for (const int factor : {3, 11}) {
      require_refuted([factor](auto& given, auto& check) {
        const auto x = given.vector("x", given.dimension());
        check.at_most(l1_norm(x), factor * norm(x));
      });
    }
  }
}

TEST_CASE("a claim about few dimensions is kept to them, and its verdict says so") {
  const Result result = examine_law([](auto& given, auto& check) {
    const auto x = given.vector("x", given.dimension("n", 2, 9));
    check.at_most(l1_norm(x), 3 * norm(x));
  });
  require_verdict(result, Verdict::holds);
  CHECK_THAT(cli::verdict_sentence(result), mentions("dimension 2 … 9"));
}

TEST_CASE("cancellation raises no false alarm, even where the sizes are lost") {
  const Result result = examine_law(
      []<class T>(Given<T>& given, Check<T>& check) {
        const Number<T> small = given.positive_fraction("t") / 3;
        const Number<T> large = 1e20 * given.scale("large");
        check.equal((large + small) - large, small);
        check.equal(Number<T>::of(((large + small) - large).value()), small);
      },
      {.cases = 200, .digits = 30});
  require_verdict(result, Verdict::holds);
}

TEST_CASE("a claim gets a thousand cases, fifty of them in high precision") {
  const Result result = examine_law([]<class T>(Given<T>& given, Check<T>& check) {
    const Number<T> x = given.real("x");
    given.assume(x > 0);
    check.at_most(x, 8);
  });
  require_verdict(result, Verdict::holds);
  CHECK(result.cases == 1000);
  CHECK(result.discarded > 0);
  CHECK(result.high_precision_cases >= 50);
  CHECK(result.tightness == 0.5);
}

TEST_CASE("what was not shown is inconclusive, with the reason") {
  const auto reason_for = [](const auto& law, Kind kind = Kind::universal) {
    const Result result = examine_law(law, {}, {.kind = kind});
    require_verdict(result, Verdict::inconclusive);
    return result.reason;
  };
  CHECK_THAT(reason_for([](auto& given, auto& check) {
               given.assume(given.real("x") > 5);
               check.at_most(0, 1);
             }),
             mentions("only 0 of"));
  CHECK_THAT(reason_for([](auto& given, auto& check) {
               given.assume(given.integer("x", 0, 200) == 0);
               check.at_most(0, 1);
             }),
             mentions("met the hypotheses"));
  CHECK_THAT(reason_for([](auto& given, auto& /*check*/) { given.real("x"); }),
             mentions("compares nothing"));
  CHECK_THAT(reason_for([](auto& given, auto& check) { check.at_most(sqrt(given.real("x")), 9); }),
             mentions("NaN"));
  CHECK_THAT(
      reason_for([](auto& given, auto& check) { check.at_most(max(sqrt(given.real("x")), 1), 9); }),
      mentions("NaN"));
  CHECK_THAT(reason_for([](auto& given, auto& check) { check.below(0, given.fraction("t")); }),
             mentions("strict"));
  CHECK_THAT(
      reason_for([](auto& given, auto& check) { check.at_most(given.fraction("t") / 3, 1.0 / 3); }),
      mentions("rounded to double"));
  CHECK_THAT(reason_for([](auto& given, auto& check) {
               check.equal(given.vector("x", 1), given.vector("y", 2));
             }),
             mentions("size() = 2"));
  CHECK_THAT(
      reason_for([](auto& given, auto& check) { check.equal(given.real("x"), given.real("x")); }),
      mentions("twice"));
  CHECK_THAT(reason_for(
                 [](auto& /*given*/, auto& check) {
                   check.side("only this");
                   check.at_most(0, 1);
                 },
                 Kind::iff),
             mentions("only one side"));
  CHECK_THAT(reason_for([](auto& given, auto& check) { check.below(1, given.fraction("t")); },
                        Kind::witness),
             mentions("is a witness"));
}

TEST_CASE("a witness must stand in high precision") {
  const auto exceeds = [](const char* margin) {
    const auto law = [margin]<class T>(Given<T>& given, Check<T>& check) {
      check.below(1 - Number<T>::decimal(margin), given.fraction("t"));
    };
    return examine_law(law, {}, {.kind = Kind::witness});
  };
  require_verdict(exceeds("1e-40"), Verdict::holds);
  CHECK(datum(exceeds("1e-40").witness.value(), "t") == 1);
  require_verdict(exceeds("-1e-40"), Verdict::inconclusive);
}

TEST_CASE("a broken proof refutes a theorem, and does not confirm an erratum") {
  const auto law = [](auto& given, auto& check) {
    const auto t = given.fraction("t");
    check.step("too strong").at_most(t, 0.5);
    check.at_most(t, 1);
  };
  const Result theorem = examine_law(law);
  require_verdict(theorem, Verdict::refuted);
  CHECK_FALSE(theorem.counterexample.value().statement);
  CHECK_FALSE(examine_law(law, {}, {.expected = Verdict::refuted}).as_expected());
}

TEST_CASE("a rare counterexample to an erratum is found on every seed") {
  const auto law = [](auto& given, auto& check) {
    check.exactly(given.integer("ticket", 1, 1500) != 777);
  };
  for (std::uint64_t seed = 1; seed <= 10; ++seed) {
    require_verdict(examine_law(law, {.seed = seed}, {.expected = Verdict::refuted}),
                    Verdict::refuted);
  }
}

TEST_CASE("an iteration number is exact in a formula") {
  const WorkingPrecision precision(60);
  const Count<Real> k = 1;
  CHECK(text(2 / (k + 2)) == "2/3");
  CHECK(text(sqrt(k + 1), 30) == "1.41421356237309504880168872421");
  CHECK(text(0.1 * k) == "1/10");
  CHECK(text(1 - Number<Real>(1e-25), 26) == "0.9999999999999999999999999");
}

TEST_CASE("a catalogue refuses a duplicate or malformed id, and suggests the nearest one") {
  const auto claim = [](const char* id, const char* related = "") {
    return make_claim(id, {.related = related},
                      [](auto& /*given*/, auto& check) { check.at_most(0, 1); });
  };
  CHECK_THROWS_WITH(Catalogue({claim("a.b"), claim("a.b")}), mentions("duplicate id 'a.b'"));
  CHECK_THROWS_WITH(Catalogue({claim("a b")}), mentions("the id 'a b'"));
  CHECK_THROWS_WITH(Catalogue({claim("a.b", "a.c")}), mentions("no such claim"));
  CHECK_THROWS_WITH(Catalogue({claim("pg.rate"), claim("fw.rate")}).at("fw.rat"),
                    mentions("did you mean 'fw.rate'"));
}

}  // namespace optcheck::tests
