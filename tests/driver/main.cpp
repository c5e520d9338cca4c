// Makes each linked claim a Catch2 test, named by its id and tagged with its topic.
#if __has_include(<catch2/catch_session.hpp>)
#include <catch2/catch_session.hpp>
#else
#define CATCH_CONFIG_RUNNER
#endif

#include <fmt/format.h>

#include <deque>
#include <iostream>
#include <optcheck/testing/verdict.hpp>
#include <sstream>

#include "cli/output/ctest.hpp"
#include "cli/output/findings.hpp"
#include "properties/claims/registry.hpp"
#include "properties/engine/isolate.hpp"
#include "properties/io/text_file.hpp"
#include "tests/catch.hpp"

namespace {

using optcheck::properties::Catalogue;
using optcheck::properties::Claim;

void check_current_claim() {
  const Claim* const claim =
      &Catalogue::registered().at(Catch::getResultCapture().getCurrentTestName());
  const auto settings = optcheck::properties::detail::settings_from_environment();
  const auto result = optcheck::properties::examine_isolated({&claim, 1}, settings)[0];
  optcheck::testing::detail::assert_as_expected(*claim, result, settings,
                                                optcheck::cli::evidence(result));
}

/// The properties take the claims' seed and number of cases. `reproduce` is dropped, since it would
/// pass them all on no cases.
void configure_rapidcheck() {
  const auto settings = optcheck::properties::detail::settings_from_environment();
  const char* const given = std::getenv("RC_PARAMS");
  std::istringstream words(given == nullptr ? "" : given);
  std::string kept = fmt::format("seed={} max_success={}", settings.seed, settings.cases);
  for (std::string word; words >> word;) {
    const std::string key = word.substr(0, word.find('='));
    if (key != "reproduce" && key != "seed" && key != "max_success") kept += ' ' + word;
  }
  setenv("RC_PARAMS", kept.c_str(), 1);
}

/// A script that gives ctest one test for each claim, labelled by its topic and `theory`.
std::string ctest_script(std::string_view program) {
  std::string script;
  for (const Claim& claim : Catalogue::registered().claims()) {
    script += fmt::format(
        "add_test({0} [==[{1}]==] {0})\nset_tests_properties({0} PROPERTIES LABELS "
        "\"{2};theory\")\n",
        claim.id, program, claim.topic());
  }
  return script;
}

int run_tests(int argc, char** argv) {
  if (argc >= 3 && std::string_view(argv[1]) == "--write-ctest") {
    const std::string proofs = argc > 3 ? optcheck::cli::detail::ctest_proofs(
                                              Catalogue::registered().matching({}), argv[3])
                                        : "";
    optcheck::properties::detail::write_file(argv[2], ctest_script(argv[0]) + proofs);
    return 0;
  }
  configure_rapidcheck();
  std::deque<std::string> all_tags;
  Catch::Session session;
  for (const Claim& claim : Catalogue::registered().claims()) {
    const std::string& tags = all_tags.emplace_back("[claim][" + claim.topic() + "]");
    const Catch::AutoReg registered(
        Catch::makeTestInvoker(check_current_claim),
        {claim.location.file, static_cast<std::size_t>(claim.location.line)}, "",
        {claim.id.c_str(), tags.c_str()});
  }
  return session.run(argc, argv);
}

}  // namespace

int main(int argc, char** argv) {
  try {
    return run_tests(argc, argv);
  } catch (const std::exception& error) {
    std::cerr << "optcheck: " << error.what() << '\n';
    return 2;
  }
}
