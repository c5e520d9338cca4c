#include <fstream>
#include <nlohmann/json.hpp>

#include "properties/bounds/bound.hpp"
#include "properties/engine/json.hpp"
#include "tests/properties/support.hpp"

namespace optcheck::tests {

namespace {

std::vector<const Claim*> false_claims() {
  return Catalogue::registered().matching(std::vector<std::string>{"erratum.*", "needs.*"});
}

/// A small multiple of 1/8.
bool is_plain(double value) {
  const double eighths = std::abs(value) * 8;
  return eighths == std::trunc(eighths) && eighths <= 64;
}

}  // namespace

TEST_CASE("the lectures' order and the headlines name claims that exist") {
  const Catalogue& catalogue = Catalogue::registered();
  CHECK_FALSE(Catalogue::headlines().empty());
  for (const std::string& id : Catalogue::headlines()) CHECK_NOTHROW(catalogue.at(id));
  for (const Claim& claim : catalogue.claims()) {
    const properties::Topic topic = Catalogue::topic_of(claim);
    for (const std::string& name : topic.order) CHECK_NOTHROW(catalogue.at(topic.id + '.' + name));
  }
}

TEST_CASE("every false claim names the true one, and shrinks to a small plain counterexample") {
  for (const Claim* const claim : false_claims()) {
    CHECK(claim->expected == Verdict::refuted);
    CHECK(Catalogue::registered().at(claim->related).expected == Verdict::holds);
    for (const std::uint64_t seed : {11, 12, 13}) {
      const Result result = examine(*claim, {.seed = seed});
      require_verdict(result, Verdict::refuted);
      INFO(cli::evidence(result));
      for (const Field& field : result.counterexample.value().data.fields) {
        if (field.name == "n") CHECK(field.values[0] <= 2);
        if (!field.range.is_whole())
          CHECK(std::all_of(field.values.begin(), field.values.end(), is_plain));
      }
    }
  }
}

TEST_CASE("each rate claim is refuted when its bound is cut to just below the true worst case") {
  struct Rate {
    const char* id;
    int k;
    double worst_ratio;  ///< The supremum of measured/bound at that k.
  };
  const double diminishing_bound = (2 + std::log(5)) / (4 * (std::sqrt(6) - 1));
  for (const auto& [id, k, worst_ratio] :
       std::vector<Rate>{{"pg.sublinear", 7, 0.5},
                         {"pg.linear", 7, 1},
                         {"pg.contraction", 3, 1},
                         {"fista.rate", 10, 0.01264712 * 121 / 2},
                         {"fista.simple-momentum", 10, 0.01315789 * 50},
                         {"fista.linear", 1, 1},
                         {"subgradient.general-steps", 4, 1},
                         {"subgradient.projected", 1, 1},
                         {"subgradient.constant-step", 7, 1},
                         {"subgradient.constant-length", 7, 1},
                         {"subgradient.optimal-step", 7, 1},
                         {"subgradient.average", 7, 1},
                         {"subgradient.diminishing", 5, 0.5074238 / diminishing_bound},
                         {"subgradient.square-summable", 1, std::sqrt(0.5)},
                         {"subgradient.strongly-convex", 1, 0.25},
                         {"lower.convex", 7, 1},
                         {"lower.strongly-convex", 7, 1},
                         {"lower.smooth-convex", 1, 21.0 / 32},
                         {"lower.smooth-strongly-convex", 3, 1},
                         {"fw.rate", 2, 0.312617},
                         {"fw.rate-sharp", 2, 2 * 0.312617},
                         {"mirror.rate", 5, 1},
                         {"mirror.nonsmooth", 1, 1}}) {
    const auto with_bound_times = [&, id = id, k = k](double factor) {
      return examine(Catalogue::registered().at(id),
                     {.cases = 300, .search_effort = 4, .search_at = {k}, .cut = {factor, k}});
    };
    require_verdict(with_bound_times(0.99 * worst_ratio), Verdict::refuted);
    require_verdict(with_bound_times(1.00001 * worst_ratio), Verdict::holds);
  }
}

TEST_CASE("Frank-Wolfe fails on a non-smooth function whatever L is claimed") {
  for (const double L : {0.125, 1.0, 8.0}) {
    require_verdict(
        examine(Catalogue::registered().at("needs.smooth-fw"), {.pinned = {{{"L", {L}}}}}),
        Verdict::refuted);
  }
}

// A change to how instances are built from their data would change what users' files mean.
TEST_CASE("examples that were stored in format 1 replay with the same two sides") {
  std::ifstream file(SOURCE_DIR "/tests/data/format-1.jsonl");
  int count = 0;
  for (std::string line; std::getline(file, line); ++count) {
    INFO(line);
    const Example stored = read_example(line);
    const Claim claim = stored.recipe.empty() ? Catalogue::registered().at(stored.claim)
                                              : claim_of(bound_from(stored.recipe));
    const Result result = replay(claim, stored.data, {.digits = stored.digits});
    const Example& again = result.counterexample ? *result.counterexample : result.tightest.value();
    const Json sides = Json::parse(line)["statement"];
    CHECK(again.statement.value().left == sides["left"].get<std::string>());
    CHECK(again.statement.value().right == sides["right"].get<std::string>());
    // A field that the claim has drawn since then is at its simplest, where it changes nothing.
    std::size_t kept = 0;
    for (const Field& field : again.data.fields) {
      INFO(field.name);
      const Field* const old = stored.data.find(field.name);
      kept += old == nullptr ? 0 : 1;
      if (old == nullptr) {
        CHECK(field.values == std::vector{field.range.simplest});
      } else {
        CHECK((field.option.empty() ? field == *old : field.option == old->option));
      }
    }
    CHECK(kept == stored.data.fields.size());
  }
  CHECK(count > 90);
}

}  // namespace optcheck::tests
