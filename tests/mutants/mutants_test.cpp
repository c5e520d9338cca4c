#include "tests/mutants/mutants.hpp"

#include "cli/output/findings.hpp"
#include "properties/claims/registry.hpp"
#include "properties/engine/examine.hpp"
#include "tests/catch.hpp"

namespace optcheck::tests {

namespace {

using properties::Real;

void check_all_refuted(const Mutants<double>& in_double, const Mutants<Real>& in_high_precision) {
  const char* const seed = std::getenv("OPTCHECK_SEED");
  REQUIRE(in_double.size() > 10);
  for (std::size_t i = 0; i < in_double.size(); ++i) {
    const auto subject = std::make_shared<properties::Subject>();
    in_double[i].apply(subject->in_double);
    in_high_precision[i].apply(subject->in_high_precision);
    const properties::Result result =
        examine(properties::Catalogue::registered().at(in_double[i].refuted_by),
                {.seed = seed == nullptr ? 1 : std::stoull(seed), .subject = subject});
    INFO(in_double[i].fault << "\n" << result.id << ": " << cli::verdict_sentence(result));
    CHECK(result.verdict == properties::Verdict::refuted);
  }
}

}  // namespace

TEST_CASE("every mutant of a function is refuted") {
  check_all_refuted(function_mutants<double>(), function_mutants<Real>());
}

TEST_CASE("every mutant of an operator is refuted") {
  check_all_refuted(operator_mutants<double>(), operator_mutants<Real>());
}

TEST_CASE("every mutant of a method is refuted") {
  check_all_refuted(method_mutants<double>(), method_mutants<Real>());
}

}  // namespace optcheck::tests
