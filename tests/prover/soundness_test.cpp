// The prover is asked directly here. `prove` samples first, which would hide its faults.

#include <random>
#include <regex>

#include "properties/claims/registry.hpp"
#include "properties/engine/examine.hpp"
#include "properties/files/shelf.hpp"
#include "properties/io/text_file.hpp"
#include "properties/language/print.hpp"
#include "properties/prover/attempt.hpp"
#include "tests/catch.hpp"

namespace optcheck::tests {

namespace {

using properties::Claim;
using properties::Verdict;
using properties::detail::prover::attempt_proof;
using properties::detail::thm::claims_in;

/// Constants, signs, ranges and hypotheses.
const std::vector<std::pair<const char*, const char*>> changes{
    {R"(\b2\b)", "1"},     {R"(\b2\b)", "3"},     {R"(\b2\b)", "1.999"},
    {R"(\b1\b)", "2"},     {R"(\b1\b)", "0"},     {R"(\b1\b)", "1.001"},
    {R"(\b4\b)", "1"},     {R"(\bL\b)", "(L/2)"}, {R"(\bk\b)", "(k + 1)"},
    {" - ", " + "},        {R"( \+ )", " - "},    {" <= ", " >= "},
    {" <= ", " < "},       {" <= ", " = "},       {" <= ", " <= 0.99*"},
    {" for k >= 1", ""},   {" at k = N", ""},     {R"(1/L\])", "3/L]"},
    {R"(\(0, )", "[0, "},  {"convex, ", ""},      {R"(strongly_convex\(mu\))", "convex"},
    {" in (C|dom r)", ""}, {"  assume .*\n", ""}, {" over C", ""},
    {"min\\(", "max("},    {"xstar", "x0"},       {"i < k", "i <= k"}};

/// One change at one place, or the same text if that change has no place.
std::string mutated(const std::string& text, std::mt19937& random) {
  const auto& [pattern, replacement] = changes[random() % changes.size()];
  const std::regex search(pattern);
  const std::vector<std::smatch> places(std::sregex_iterator(text.begin(), text.end(), search), {});
  if (places.empty()) return text;
  const std::smatch& place = places[random() % places.size()];
  return std::string(text).replace(place.position(), place.length(), replacement);
}

/// Without the library's code, which a changed recurrence would no longer describe.
std::vector<std::string> texts_of_proved_claims() {
  std::vector<std::string> texts;
  for (const Claim& claim : properties::Catalogue::registered().claims()) {
    if (!claim.theorem || claim.expected != Verdict::holds ||
        !attempt_proof(*claim.theorem).is_complete())
      continue;
    texts.push_back(
        std::regex_replace(printed(claim.theorem->block), std::regex("  library .*\n"), ""));
  }
  return texts;
}

std::optional<Claim> claim_if_well_formed(const std::string& text) try {
  return claims_in("mutant.thm", text).at(0);
} catch (const properties::InputError&) {
  return std::nullopt;
}

std::vector<Claim> claims_of_file(const std::string& path) {
  return claims_in(path, properties::detail::read_bytes(SOURCE_DIR "/" + path, 1 << 20));
}

}  // namespace

TEST_CASE("no trap is proved, and each is false") {
  for (const Claim& claim : claims_of_file("tests/prover/traps.thm")) {
    INFO(claim.id);
    CHECK_FALSE(attempt_proof(*claim.theorem).is_complete());
    CHECK(examine(claim, {}).verdict == Verdict::refuted);
  }
}

TEST_CASE("no claim that is known to be false is proved") {
  std::vector<Claim> claims = claims_of_file("tests/theorem_files/false.thm");
  for (const char* const path : {"tests/prover/holes.thm", "tests/prover/false.thm",
                                 "tests/verdicts/unearned.thm", "tests/verdicts/false.thm"}) {
    for (Claim& claim : claims_of_file(path)) claims.push_back(std::move(claim));
  }
  for (const Claim& claim : properties::Catalogue::registered().claims()) {
    if (claim.theorem && claim.expected == Verdict::refuted) claims.push_back(claim);
  }
  for (const Claim& claim : claims) {
    INFO(claim.id);
    CHECK_FALSE(attempt_proof(*claim.theorem).is_complete());
  }
}

TEST_CASE("the search for a side condition ends") {
  const Claim claim = properties::detail::thm::claims_in("a.thm", R"(claim a.b
    function r: convex
    let u = subgrad(r, z)
    let v = subgrad(r, y)
    let w = subgrad(r, y)
    point y in dom r
    point z
    let t[0] = 2
    let t[k+1] = 1 - t[k]
    let x[0] = y
    let x[k+1] = prox(r, 1/2, x[k])
    assume 0 <= t[k] for k >= 1
    step "2": norm(v - w)^2 <= (1/2)^k*norm(y - z)^2
    step "1": 0 <= norm(x[k])^2 + sum(i < k, 1)
    show 1/(k + 1) <= abs(1/(k + 1)))")
                          .at(0);
  const auto attempt = properties::detail::prover::attempt_proofs(
      {{claim.theorem.get(), {.may_leave_out = true}}}, 1)[0];
  CHECK(attempt.obstacle.find("limit") == std::string::npos);
}

TEST_CASE("no potential is found for a false rate") {
  long rates = 0;
  for (const Claim& claim : properties::Catalogue::registered().claims()) {
    if (!claim.theorem || claim.expected != Verdict::refuted || !claim.theorem->lengths) continue;
    INFO(claim.id);
    ++rates;
    CHECK_FALSE(attempt_proof(*claim.theorem, {.budget = 4, .may_find_lines = true}).is_complete());
  }
  CHECK(rates >= 8);
}

TEST_CASE("no mutant of a proved claim is both proved and refuted") {
  const char* const seed = std::getenv("OPTCHECK_SEED");
  std::mt19937 random(seed == nullptr ? 1 : std::stoul(seed));
  const std::vector<std::string> texts = texts_of_proved_claims();
  int proved = 0;
  int unproved = 0;
  while (proved + unproved < 300) {
    const std::string& original = texts[random() % texts.size()];
    const std::string text = mutated(original, random);
    const std::optional<Claim> mutant =
        text == original ? std::nullopt : claim_if_well_formed(text);
    if (!mutant) continue;
    const bool is_proved = attempt_proof(*mutant->theorem).is_complete();
    ++(is_proved ? proved : unproved);
    INFO(text);
    if (is_proved) CHECK(examine(*mutant, {.cases = 300}).verdict != Verdict::refuted);
  }
  CHECK(proved > 15);
  CHECK(unproved > 150);
}

}  // namespace optcheck::tests
