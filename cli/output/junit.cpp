#include "cli/output/junit.hpp"

#include <fmt/format.h>

#include <pugixml.hpp>
#include <sstream>

#include "cli/output/documents.hpp"
#include "cli/output/findings.hpp"
#include "properties/io/json_text.hpp"
#include "properties/io/words.hpp"

namespace optcheck::cli {

namespace {

/// XML admits no control characters, broken UTF-8, U+FFFE or U+FFFF, however they are escaped.
std::string xml_text(std::string_view text) {
  using properties::detail::replaced;
  const std::string valid = properties::detail::valid_utf8(printable(text));
  return replaced(replaced(valid, "\xEF\xBF\xBE", "?"), "\xEF\xBF\xBF", "?");
}

void set(pugi::xml_node node, const char* attribute, std::string_view value) {
  node.append_attribute(attribute) = xml_text(value).c_str();
}

/// Adds a test to the counts of a suite, or of all of them.
void count_into(pugi::xml_node suite, const detail::TestCase& test) {
  const auto add = [&](const char* name, double amount) {
    pugi::xml_attribute total = suite.attribute(name);
    if (total.empty()) total = suite.append_attribute(name);
    total = fmt::format("{:.6g}", total.as_double() + amount).c_str();
  };
  add("tests", 1);
  add("failures", test.outcome == Style::bad ? 1 : 0);
  add("errors", test.outcome == Style::doubtful ? 1 : 0);
  add("time", std::round(test.seconds * 1000) / 1000);
}

pugi::xml_node suite_for(pugi::xml_node suites, const std::string& name,
                         const detail::TestProperties& properties) {
  pugi::xml_node suite = suites.find_child_by_attribute("name", xml_text(name).c_str());
  if (!suite.empty()) return suite;
  suite = suites.append_child("testsuite");
  set(suite, "name", name);
  pugi::xml_node list = suite.append_child("properties");
  for (const auto& [key, value] : properties) {
    const pugi::xml_node property = list.append_child("property");
    set(property, "name", key);
    set(property, "value", std::to_string(value));
  }
  return suite;
}

}  // namespace

std::string detail::junit(const std::vector<TestCase>& tests, const TestProperties& properties) {
  pugi::xml_document xml;
  const pugi::xml_node suites = xml.append_child("testsuites");
  set(suites, "name", "optcheck");
  for (const TestCase& test : tests) {
    pugi::xml_node suite = suite_for(suites, test.suite, properties);
    count_into(suites, test);
    count_into(suite, test);
    pugi::xml_node node = suite.append_child("testcase");
    set(node, "name", test.name);
    set(node, "classname", test.suite);
    set(node, "time", fmt::format("{:.3f}", test.seconds));
    if (!test.place.first.empty()) {
      set(node, "file", test.place.first);
      set(node, "line", std::to_string(test.place.second));
    }
    const bool passed = test.outcome == Style::good;
    const pugi::xml_node detail = node.append_child(passed                       ? "system-out"
                                                    : test.outcome == Style::bad ? "failure"
                                                                                 : "error");
    if (!passed) set(detail, "message", test.message);
    detail.text() = xml_text(test.details).c_str();
  }
  std::ostringstream text;
  xml.save(text, "  ");
  return text.str();
}

std::string check_junit(Claims claims, Results results, const properties::Settings& settings) {
  std::vector<detail::TestCase> tests;
  for (std::size_t i = 0; i < claims.size(); ++i) {
    const std::string verdict = verdict_sentence(results[i]);
    tests.push_back({claims[i]->topic(), results[i].id, style_of(results[i]), verdict,
                     fmt::format("{}: {}.\n{}{}", claims[i]->title, verdict,
                                 detail::long_run_lines(results[i]), evidence(results[i])),
                     results[i].seconds,
                     properties::detail::place_to_blame(*claims[i], results[i])});
  }
  return detail::junit(tests, {{"seed", settings.seed}, {"digits", settings.digits}});
}

}  // namespace optcheck::cli
