// Makes each linked claim a Catch2 test, named by its id and tagged with its topic.
#if __has_include(<catch2/catch_session.hpp>)
#include <catch2/catch_session.hpp>
#else
#define CATCH_CONFIG_RUNNER
#endif

#include <fmt/format.h>

#include <iostream>

#include "cli/output/ctest.hpp"
#include "cli/output/findings.hpp"
#include "properties/claims/registry.hpp"
#include "properties/engine/isolate.hpp"
#include "properties/io/text_file.hpp"
#include "properties/io/words.hpp"
#include "tests/catch.hpp"

namespace {

using optcheck::properties::Catalogue;
using optcheck::properties::Claim;

template <class Whole>
void read_from_environment(const char* variable, Whole& value) {
  const char* const text = std::getenv(variable);
  if (text == nullptr) return;
  const auto number = optcheck::properties::detail::number_in<Whole>(text);
  if (!number) {
    throw std::invalid_argument(
        fmt::format("{} is '{}', but it must be a whole number", variable, text));
  }
  value = *number;
}

void check_current_claim() {
  const Claim* const claim =
      &Catalogue::registered().at(Catch::getResultCapture().getCurrentTestName());
  optcheck::properties::Settings settings;
  read_from_environment("OPTCHECK_SEED", settings.seed);
  read_from_environment("OPTCHECK_CASES", settings.cases);
  read_from_environment("OPTCHECK_DIGITS", settings.digits);
  const auto result = optcheck::properties::examine_isolated({&claim, 1}, settings)[0];
  // Not through INFO, which would wrap the replay command.
  std::cout << fmt::format(
      "{} (seed {}): {}.\n{}{}", claim->id, settings.seed, optcheck::cli::verdict_sentence(result),
      optcheck::cli::detail::long_run_lines(result), optcheck::cli::evidence(result));
  CHECK(std::string(name(result.verdict)) == std::string(name(result.expected)));
}

/// A script that gives ctest one test for each claim, labelled by its topic.
std::string ctest_script(std::string_view program) {
  std::string script;
  for (const Claim& claim : Catalogue::registered().claims()) {
    script += fmt::format(
        "add_test({0} [==[{1}]==] {0})\nset_tests_properties({0} PROPERTIES LABELS {2})\n",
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
  Catch::Session session;
  for (const Claim& claim : Catalogue::registered().claims()) {
    const std::string tags = "[claim][" + claim.topic() + "]";
    REGISTER_TEST_CASE(check_current_claim, claim.id.c_str(), tags.c_str());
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
