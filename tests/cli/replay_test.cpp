#include "tests/cli/support.hpp"

namespace optcheck::tests {

namespace {

nlohmann::json saved_counterexample(const Desk& desk) {
  return desk.optcheck("check erratum.pg-sign --json -").json()["claims"][0]["counterexample"];
}

}  // namespace

TEST_CASE("a counterexample replays from a file in any usual encoding") {
  const Desk desk;
  const auto saved = saved_counterexample(desk);
  desk.write("saved.json", saved.dump(2));
  for (const std::string recode :
       {"cat", R"(printf '\357\273\277'; cat)", R"(sed 's/$/\r/')",
        R"(sed -E 's/: ([0-9]+),/: \1.0,/')", "iconv -f UTF-8 -t UTF-16",
        "iconv -f UTF-8 -t UTF-16BE", "iconv -f UTF-8 -t UTF-32",
        R"(printf '// \317\360\350\354\345\360\n'; iconv -c -f UTF-8 -t CP1251)"}) {
    INFO(recode);
    desk.shell("(" + recode + ") <saved.json >'контрпример 1.json'");
    const Outcome outcome = desk.optcheck("replay 'контрпример 1.json' --digits 300 --json -");
    REQUIRE(outcome.code == 0);
    CHECK(outcome.json()["digits"] == 300);
    CHECK(outcome.json()["counterexample"]["statement"] == saved["statement"]);
  }
}

TEST_CASE("a replay is judged afresh, and trusts only the data") {
  const Desk desk;
  auto saved = saved_counterexample(desk);
  saved["claim"] = "pg.mapping-zero";
  desk.write("repaired.json", saved.dump());
  const Outcome repaired = desk.optcheck("replay repaired.json");
  CHECK(repaired.code == 0);
  CHECK_THAT(repaired.out, mentions("holds on this instance"));

  saved["claim"] = "erratum.pg-sign";
  saved["data"]["x0.reach"] = 0;
  desk.write("harmless.json", saved.dump());
  CHECK(desk.optcheck("replay harmless.json").code == 1);
}

TEST_CASE("a file that is no counterexample is refused with the cause") {
  const Desk desk;
  const auto saved = saved_counterexample(desk);
  const auto changed = [&](const char* path, const nlohmann::json& value) {
    auto json = saved;
    json[nlohmann::json::json_pointer(path)] = value;
    return json.dump();
  };
  for (const auto& [contents, cause] : std::vector<std::pair<std::string, std::string>>{
           {"", "not JSON"},
           {saved.dump().substr(0, 80), "not JSON"},
           {"[1]", "\"format\""},
           {R"({"format": 1, "claims": []})", "a whole result"},
           {R"({"a": 1, "a": 2})", "occurs twice"},
           {std::string(100'000, '['), "nested over 16"},
           {std::string(17 << 20, ' '), "longer than the limit"},
           {changed("/format", 2), "it has format 2"},
           {changed("/claim", "erratum.pg-sing"), "did you mean 'erratum.pg-sign'"},
           {changed("/digits", 5), "from 30 to 1000"},
           {changed("/data/n", 1e9), "'n' holds"},
           {changed("/data/x0", {1, 2, 3, 4}), "'x0' has 4 x 1 numbers"},
           {changed("/data/r", "l7"), "must be one of"},
           {changed("/data/L", "one"), "'L'"},
           {changed("/data/L", nullptr), "'L' must be"},
           {changed("/data/x00", 1), "no use for 'x00'"}}) {
    desk.write("bad.json", contents);
    const Outcome outcome = desk.optcheck("replay bad.json");
    CHECK(outcome.code == 2);
    CHECK_THAT(outcome.err, mentions("bad.json") && mentions(cause));
  }
}

}  // namespace optcheck::tests
