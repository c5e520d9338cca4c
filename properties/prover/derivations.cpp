#include "properties/prover/derivations.hpp"

#include <fmt/format.h>

#include "properties/language/print.hpp"
#include "properties/language/verification.hpp"
#include "properties/semidefinite/json_part.hpp"

namespace optcheck::properties::detail::prover {

namespace {

using Pairs = std::vector<std::pair<std::string, std::string>>;

constexpr std::size_t longest_list = 400;
constexpr std::array<std::string_view, 3> span_names{"none", "near", "far"};
constexpr std::array<std::string_view, 2> end_names{"lower", "upper"};

Json pairs_json(const Pairs& pairs) {
  Json json = Json::object();
  for (const auto& [key, value] : pairs) json[key] = value;
  return json;
}

Pairs pairs_in(const JsonPart& part) {
  if (!part.json.is_object() || part.json.size() > longest_list)
    part.reject(fmt::format("an object of at most {} keys", longest_list));
  Pairs pairs;
  for (const auto& [key, value] : part.json.items())
    pairs.emplace_back(key, JsonPart{value, key}.text());
  return pairs;
}

Json derivation_json(const windows::Derivation& derivation) {
  if (!derivation.cases.empty()) {
    return {{"number", derivation.end.variable},
            {"end", end_names[derivation.end.is_upper ? 1 : 0]},
            {"rival", derivation.end.rival},
            {"at", derivation_json(derivation.cases[0])},
            {"elsewhere", derivation_json(derivation.cases[1])}};
  }
  Json squares = Json::array();
  for (const windows::Square& square : derivation.squares)
    squares.push_back({{"weight", square.weight}, {"of", pairs_json(square.terms)}});
  Json json{{"lines", span_names[static_cast<std::size_t>(derivation.span)]},
            {"weights", pairs_json(derivation.weights)},
            {"squares", squares},
            {"rest", derivation.rest}};
  if (derivation.is_rearranged) json["rearranged"] = true;
  return json;
}

windows::Derivation derivation_in(const JsonPart& part) {
  if (part.json.contains("number")) {
    return {.end = {part["number"].text(), part["end"].one_of<bool>(end_names), false,
                    part.json.contains("rival") ? part["rival"].text() : ""},
            .cases = {derivation_in(part["at"]), derivation_in(part["elsewhere"])}};
  }
  windows::Derivation derivation{
      .span = part["lines"].one_of<windows::Span>(span_names),
      .weights = pairs_in(part["weights"]),
      .rest = part["rest"].text(),
      .is_rearranged = part.json.contains("rearranged") && part["rearranged"].truth()};
  for (const JsonPart& square : part["squares"].items(longest_list))
    derivation.squares.push_back({square["weight"].text(), pairs_in(square["of"])});
  return derivation;
}

}  // namespace

std::string write_derivations(const thm::Theorem& theorem, const windows::Proof& proof) {
  Json lines = Json::array();
  for (const windows::LineProof& line : proof) {
    Json derivations = Json::array();
    for (const windows::Derivation& derivation : line.derivations)
      derivations.push_back(derivation_json(derivation));
    lines.push_back({{"stepped", line.is_stepped}, {"derivations", derivations}});
  }
  return dump({{"format", stated_certificate_format},
               {"claim", printed(theorem.block)},
               {"proof", lines}},
              1) +
         '\n';
}

windows::Proof proof_in(const Json& derivations) {
  windows::Proof proof;
  for (const JsonPart& line :
       JsonPart{derivations, ""}["proof"].items(thm::most_lines_in_a_claim)) {
    proof.push_back({line["stepped"].truth()});
    for (const JsonPart& derivation : line["derivations"].items(longest_list))
      proof.back().derivations.push_back(derivation_in(derivation));
  }
  return proof;
}

}  // namespace optcheck::properties::detail::prover
