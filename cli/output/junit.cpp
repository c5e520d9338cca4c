#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <pugixml.hpp>
#include <sstream>

#include "cli/output/documents.hpp"
#include "cli/output/findings.hpp"
#include "properties/io/json.hpp"

namespace optcheck::cli {

namespace {

/// XML admits neither control characters nor broken UTF-8, however they are escaped.
std::string xml_text(std::string_view text) {
  return properties::Json::parse(properties::detail::dump(printable(text))).get<std::string>();
}

void set(pugi::xml_node node, const char* attribute, std::string_view value) {
  node.append_attribute(attribute) = xml_text(value).c_str();
}

/// Adds a result to the counts of a suite, or of all of them.
void count_into(pugi::xml_node suite, const properties::Result& result) {
  const auto add = [&](const char* name, double amount) {
    pugi::xml_attribute total = suite.attribute(name);
    if (total.empty()) total = suite.append_attribute(name);
    total = fmt::format("{:.6g}", total.as_double() + amount).c_str();
  };
  add("tests", 1);
  add("failures", style_of(result) == Style::bad ? 1 : 0);
  add("errors", style_of(result) == Style::doubtful ? 1 : 0);
  add("time", std::round(result.seconds * 1000) / 1000);
}

pugi::xml_node suite_for(pugi::xml_node suites, const std::string& topic,
                         const properties::Settings& settings) {
  pugi::xml_node suite = suites.find_child_by_attribute("name", topic.c_str());
  if (!suite.empty()) return suite;
  suite = suites.append_child("testsuite");
  set(suite, "name", topic);
  pugi::xml_node list = suite.append_child("properties");
  for (const auto& [name, value] : {std::pair("seed", std::to_string(settings.seed)),
                                    std::pair("digits", std::to_string(settings.digits))}) {
    const pugi::xml_node property = list.append_child("property");
    set(property, "name", name);
    set(property, "value", value);
  }
  return suite;
}

}  // namespace

std::string check_junit(Claims claims, Results results, const properties::Settings& settings) {
  pugi::xml_document xml;
  const pugi::xml_node suites = xml.append_child("testsuites");
  set(suites, "name", "optcheck");
  for (std::size_t i = 0; i < claims.size(); ++i) {
    const properties::Result& result = results[i];
    pugi::xml_node suite = suite_for(suites, claims[i]->topic(), settings);
    count_into(suites, result);
    count_into(suite, result);

    pugi::xml_node test = suite.append_child("testcase");
    set(test, "name", result.id);
    set(test, "classname", claims[i]->topic());
    set(test, "time", fmt::format("{:.3f}", result.seconds));
    const bool passed = result.as_expected();
    const pugi::xml_node detail = test.append_child(passed                           ? "system-out"
                                                    : style_of(result) == Style::bad ? "failure"
                                                                                     : "error");
    if (!passed) set(detail, "message", verdict_sentence(result));
    detail.text() = xml_text(fmt::format("{}: {}.\n{}", claims[i]->title, verdict_sentence(result),
                                         evidence(result)))
                        .c_str();
  }
  std::ostringstream text;
  xml.save(text, "  ");
  return text.str();
}

}  // namespace optcheck::cli
