// The speed of checking: `optcheck_bench double` or `precise` prints instances a second.
#include <fmt/format.h>

#include "bench/stopwatch.hpp"
#include "properties/claims/registry.hpp"
#include "properties/engine/examine.hpp"
#include "properties/engine/runner.hpp"
#include "properties/files/shelf.hpp"
#include "properties/language/print.hpp"

namespace {

using namespace optcheck;
using namespace optcheck::properties;

/// The claim as a lecturer would write it: its iterates come from the recurrence in the file.
Claim without_the_library(const Claim& claim) {
  properties::detail::thm::Block block = claim.theorem->block;
  std::erase_if(block.lines, [](const properties::detail::thm::Line& line) {
    return line.keyword == properties::detail::thm::Keyword::library;
  });
  return properties::detail::thm::claims_in("bench.thm", printed(block)).at(0);
}

/// Instances of pg.sublinear a second, with n = 8 and 100 iterations: drawn, built, run and
/// compared.
double instances_a_second(const Claim& claim, bool in_high_precision,
                          bool only_the_baselines_family) {
  Settings settings{.cases = 10'000,
                    .high_precision_cases = 0,
                    .search_effort = 0,
                    .pinned = {{{"n", {8}}, {"K", {100}}}}};
  if (only_the_baselines_family) {
    settings.pinned.set({"f.family", {0}});
    settings.pinned.set({"r.family", {0}});
    settings.pinned.set({.name = "f", .option = "quadratic"});
    settings.pinned.set({.name = "r", .option = "l1"});
  }
  const auto require = [](bool held) {
    if (!held) throw std::runtime_error("pg.sublinear did not hold");
  };
  if (!in_high_precision) {
    return settings.cases /
           seconds_for([&] { require(examine(claim, settings).verdict == Verdict::holds); });
  }
  constexpr int cases = 202;
  const properties::detail::Runner runner(claim, settings);
  return cases / seconds_for([&] {
           for (int i = 0; i < cases; ++i)
             require(runner.run(runner.draw(i).instance, 50).is_clean());
         });
}

}  // namespace

int main(int argc, char** argv) try {
  const std::string_view what = argc == 2 ? argv[1] : "";
  if (what == "double" || what == "precise") {
    const Claim& claim = Catalogue::registered().at("pg.sublinear");
    fmt::print("{} {} {}\n",
               instances_a_second(without_the_library(claim), what == "precise", true),
               instances_a_second(claim, what == "precise", true),
               instances_a_second(claim, what == "precise", false));
  } else {
    throw std::invalid_argument("the argument must be double or precise");
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "optcheck_bench: %s\n", error.what());
  return 2;
}
