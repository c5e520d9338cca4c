#include "properties/engine/json.hpp"

#include <nlohmann/json.hpp>

#include "cli/output/documents.hpp"
#include "properties/io/json_text.hpp"

namespace optcheck::cli {

namespace {

using properties::Json;

Json claim_json(const properties::Catalogue& catalogue, const properties::Claim& claim) {
  return {{"id", claim.id},
          {"title", claim.title},
          {"statement", claim.statement},
          {"hypotheses", claim.hypotheses},
          {"expected", name(claim.expected)},
          {"kind", name(claim.kind)},
          {"topic", claim.topic()},
          {"lecture", catalogue.lecture_of(claim)},
          {"origin", claim.origin},
          {"related", claim.related.empty() ? Json() : Json(claim.related)}};
}

Json run_json(const properties::Settings& settings) {
  return {
      {"format", properties::json_format}, {"seed", settings.seed}, {"digits", settings.digits}};
}

std::string document(const Json& json) { return properties::detail::dump(json, 2) + '\n'; }

}  // namespace

std::string list_json(const properties::Catalogue& catalogue, Claims claims) {
  Json entries = Json::array();
  for (const properties::Claim* const claim : claims)
    entries.push_back(claim_json(catalogue, *claim));
  return document({{"format", properties::json_format}, {"claims", entries}});
}

std::string check_json(const properties::Catalogue& catalogue, Claims claims, Results results,
                       const properties::Settings& settings) {
  Json json = run_json(settings);
  for (std::size_t i = 0; i < claims.size(); ++i) {
    Json entry = claim_json(catalogue, *claims[i]);
    entry.update(to_json(results[i]));
    json["claims"].push_back(entry);
  }
  return document(json);
}

std::string result_json(const properties::Claim& claim, const properties::Result& result,
                        const properties::Settings& settings) {
  Json json = run_json(settings);
  for (const auto& [key, value] : claim.recipe) json["recipe"][key] = value;
  json.update(to_json(result));
  return document(json);
}

}  // namespace optcheck::cli
