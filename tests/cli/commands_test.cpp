#include <pugixml.hpp>

#include "cli/output/plain_math.hpp"
#include "properties/io/words.hpp"
#include "tests/cli/support.hpp"

namespace optcheck::tests {

TEST_CASE("list gives every claim, in plain words and as JSON") {
  const Desk desk;
  const auto all = desk.optcheck("list --json -").json();
  CHECK(all["format"] == 1);
  CHECK(all["claims"].size() >= 115);
  for (const auto& claim : all["claims"]) {
    INFO(claim["id"]);
    CHECK_FALSE(claim["title"].get<std::string>().empty());
    CHECK_FALSE(claim["statement"].get<std::string>().empty());
  }
  CHECK(desk.optcheck("list 'fw.rate*' fw.rate --json -").json()["claims"].size() == 2);
  CHECK_THAT(desk.optcheck("list pg.sublinear").out,
             mentions("Proximal gradient converges as 1/k"));
}

TEST_CASE("the pages on the claims and the errata are not stale") {
  const Desk desk;
  const auto page = [](const std::string& name) {
    return properties::detail::decode_text(
        properties::detail::read_bytes(SOURCE_DIR "/docs/" + name, 1 << 24));
  };
  INFO("To renew them: ./run list --markdown docs/claims.md --errata docs/errata.md");
  // A lecturer's own theorem need not be on the pages. CI sees to it that all of ours are.
  std::string ids;
  const std::string claims = page("claims.md");
  for (const std::string_view line : properties::detail::split(claims, '\n')) {
    if (line.starts_with("### `")) ids += ' ' + std::string(line.substr(5, line.size() - 6));
  }
  CHECK((desk.optcheck("list --markdown -" + ids).out == claims));
  CHECK((desk.optcheck("list --errata -" + ids).out == page("errata.md")));
}

TEST_CASE("the same seed gives the same results for any number of jobs") {
  const Desk desk;
  const auto results = [&](const std::string& flags) {
    auto json =
        desk.optcheck("check 'smooth.*' erratum.pg-sign pg.sublinear --json - " + flags).json();
    for (auto& claim : json["claims"]) claim.erase("seconds");
    return json["claims"];
  };
  const auto one_job = results("--seed 18446744073709551615 --jobs 1");
  CHECK(one_job == results("--seed 18446744073709551615 --jobs 3"));
  CHECK(one_job != results("--seed 0"));
}

TEST_CASE("piped output is a plain table") {
  const Outcome outcome = Desk().optcheck("check pg.sublinear needs.short-step");
  CHECK(outcome.code == 0);
  CHECK(outcome.err.empty());
  CHECK(outcome.out.find_first_of("\033\r") == std::string::npos);
  CHECK_THAT(outcome.out, mentions("0.500") && mentions("1 hold, 1 refuted as expected"));
}

TEST_CASE("a claim that crashes, exits or hangs is reported, and the others still run") {
  const Outcome outcome = Desk().faulty("check 'broken.*' 'fine.*' --timeout 1 --json -");
  CHECK(outcome.code == 3);
  const auto claims = outcome.json()["claims"];
  CHECK_THAT(claims[0]["reason"].get<std::string>(), mentions("crashed"));
  CHECK_THAT(claims[1]["reason"].get<std::string>(), mentions("exited with status 0"));
  CHECK_THAT(claims[2]["reason"].get<std::string>(), mentions("hung"));
  CHECK(claims[3]["verdict"] == "holds");
}

TEST_CASE("a surprise either way is exit code 1") {
  const Desk desk;
  CHECK(desk.faulty("check wrong.erratum").code == 1);
  CHECK(desk.faulty("check wrong.double broken.crash").code == 1);
  CHECK(desk.optcheck("try gradient 'gap <= L*R^2/(8*k)'").code == 1);
  CHECK(desk.optcheck("try gradient 'gap <= L*R^2/(4*k+2)' --k 1..3").code == 0);
}

TEST_CASE("a refutation prints both sides, the first broken step, and a command that replays it") {
  const Desk desk;
  const std::string printed = desk.faulty("check wrong.double").out;
  CHECK_THAT(printed, mentions("x = 1") && mentions("the second step:") &&
                          mentions("2 ≤ 1  is false, by 1"));
  const std::size_t start = printed.find("printf");
  const Outcome replayed = desk.shell(printed.substr(start, printed.find('\n', start) - start));
  CHECK(replayed.code == 1);
  CHECK_THAT(replayed.out, mentions("2 ≤ 1  is false"));
}

TEST_CASE("JUnit counts each kind of result, and keeps a title as text") {
  const Outcome outcome = Desk().faulty("check 'fine.*' 'wrong.*' broken.crash --junit -");
  pugi::xml_document xml;
  REQUIRE(xml.load_string(outcome.out.c_str()));
  const pugi::xml_node suites = xml.child("testsuites");
  CHECK(suites.attribute("tests").as_int() == 4);
  CHECK(suites.attribute("failures").as_int() == 2);
  CHECK(suites.attribute("errors").as_int() == 1);
  CHECK_THAT(xml.select_node("//testcase[@name='fine.square']/system-out").node().text().get(),
             mentions("Squares <are> & \"stay\" ? positive"));
}

TEST_CASE("explain shows an erratum as written, its counterexample and its repair") {
  const Outcome outcome = Desk().optcheck("explain erratum.diminishing-step");
  CHECK(outcome.code == 0);
  CHECK_THAT(outcome.out,
             mentions("As written") && mentions("(4 √(k + 1))") && mentions("1 ≤ 0.353553") &&
                 mentions("Repaired by  subgradient.diminishing") && mentions("(√(k + 1) - 1)"));
}

TEST_CASE("formulas read well in a terminal") {
  CHECK(cli::plain_math(
            R"(So $\langle \nabla f(x_0), x^* \rangle \le \frac{L}{2k} \|x_{k+1}\|^2$, for $5)") ==
        "So ⟨∇f(x₀), x*⟩ ≤ L/(2k) ‖x_{k+1}‖², for $5");
  CHECK(cli::plain_math(R"($\unknown{ x^$)") == "\\unknown x^{}");
}

TEST_CASE("bad usage is exit code 2, with the cause and the nearest name") {
  const Desk desk;
  for (const auto& [arguments, cause] : std::vector<std::pair<std::string, std::string>>{
           {"chekc", "did you mean 'check'"},
           {"check --sead 1", "did you mean '--seed'"},
           {"check pg.sublinaer", "did you mean 'pg.sublinear'"},
           {"check pg.linear 'nothing.*'", "'nothing.*'"},
           {"explain fista", "did you mean 'fista."},
           {"check --digits 29", "from 30 to 1000"},
           {"check --seed -1", "whole number"},
           {"check --cases 0", "--cases is '0'"},
           {"check --json missing/results.json", "cannot write 'missing/results.json'"},
           {"check --json - --junit -", "two outputs"},
           {"replay absent.json", "cannot read 'absent.json'"},
           {"try fista", "INEQUALITY"},
           {"try fista 'gap <= 2L'", "column 9"},
           {"", "subcommand"}}) {
    const Outcome outcome = desk.optcheck(arguments);
    CHECK(outcome.code == 2);
    CHECK(outcome.out.empty());
    CHECK_THAT(outcome.err, mentions(cause));
  }
}

}  // namespace optcheck::tests
