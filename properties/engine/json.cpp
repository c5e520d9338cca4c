#include "properties/engine/json.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "properties/io/json_text.hpp"

namespace optcheck::properties {

namespace {

/// Whole numbers are written without a fraction, for the reader's sake.
Json number(double value) {
  if (value == std::trunc(value) && std::abs(value) < 1e15) return static_cast<std::int64_t>(value);
  return value;
}

Json to_json(double value) { return number(std::clamp(value, -1e308, 1e308)); }
Json to_json(int value) { return value; }

Json to_json(const Field& field) {
  if (!field.option.empty()) return field.option;
  if (field.values.size() == 1) return number(field.values[0]);
  Json rows = Json::array();
  for (int i = 0; i < field.rows(); ++i) {
    Json row = Json::array();
    for (int j = 0; j < field.columns; ++j)
      row.push_back(number(field.values[i * field.columns + j]));
    rows.push_back(field.columns == 1 ? row[0] : row);
  }
  return rows;
}

Json to_json(const Worked& worked);
Json to_json(const std::pair<int, int>& span);
Json to_json(const Order& order);

template <class X>
Json or_null(const std::optional<X>& value) {
  return value ? to_json(*value) : Json();
}

Json to_json(const Worked& worked) {
  return {{"name", worked.name},         {"k", or_null(worked.k)}, {"left", worked.left},
          {"relation", worked.relation}, {"right", worked.right},  {"excess", worked.excess},
          {"location", worked.location}};
}

Json to_json(const std::pair<int, int>& span) { return Json::array({span.first, span.second}); }

Json to_json(const Order& order) {
  return {{"k", order.k},
          {"worst_case", order.worst_case},
          {"bound", order.bound},
          {"lower_bound", order.is_lower_bound},
          {"linear", order.is_linear}};
}

Json essentials(const Example& example) {
  Json json{{"format", json_format}, {"claim", example.claim}};
  if (!example.recipe.empty()) json["recipe"] = example.recipe;
  json["digits"] = example.digits;
  Json& data = json["data"] = Json::object();
  for (const Field& field : example.data.fields) data[field.name] = to_json(field);
  return json;
}

Field read_field(const std::string& name, const Json& json) {
  Field field{name};
  if (json.is_string() && !json.get_ref<const std::string&>().empty()) {
    field.option = json.get<std::string>();
    return field;
  }
  const auto as_list = [](const Json& item) {
    return item.is_array() ? item : Json::array({item});
  };
  for (const Json& item : as_list(json)) {
    const Json row = as_list(item);
    if (field.values.empty()) field.columns = static_cast<int>(row.size());
    if (row.empty() || std::ssize(row) != field.columns ||
        !std::all_of(row.begin(), row.end(), [](const Json& entry) { return entry.is_number(); })) {
      throw InputError(fmt::format(
          "'{}' must be an option's name, a number, or a list or rectangular table of numbers",
          name));
    }
    for (const Json& entry : row) field.values.push_back(entry.get<double>());
  }
  return field;
}

const Json& member(const Json& json, const char* key, bool (Json::*is_right)() const noexcept,
                   const char* what) {
  if (!json.contains(key) || !(json[key].*is_right)()) {
    throw InputError(fmt::format("a counterexample must have \"{}\", {}", key, what));
  }
  return json[key];
}

Example read_essentials(const Json& json) {
  if (json.contains("claims") || json.contains("counterexample")) {
    throw InputError("this is a whole result: save one \"counterexample\" object by itself");
  }
  const Json& format = member(json, "format", &Json::is_number, "a number");
  if (format != json_format) {
    throw InputError(fmt::format("it has format {}, and this version of optcheck reads format {}",
                                 format.dump(), json_format));
  }
  Example example{.claim = member(json, "claim", &Json::is_string, "an id").get<std::string>()};
  if (json.contains("digits")) {
    const auto digits = member(json, "digits", &Json::is_number, "a number").get<double>();
    example.digits = static_cast<int>(std::clamp(digits, 1.0, 1e9));
  }
  if (json.contains("recipe")) {
    for (const auto& [key, value] : member(json, "recipe", &Json::is_object, "an object").items()) {
      if (!value.is_string()) throw InputError(fmt::format("the recipe's '{}' must be text", key));
      example.recipe[key] = value.get<std::string>();
    }
  }
  for (const auto& [key, value] : member(json, "data", &Json::is_object, "an object").items()) {
    example.data.fields.push_back(read_field(key, value));
  }
  return example;
}

template <class X>
std::optional<X> optional_value(const Json& json) {
  return json.is_null() ? std::nullopt : std::optional(json.get<X>());
}

std::optional<Worked> unpack_worked(const Json& json) {
  if (json.is_null()) return std::nullopt;
  return Worked{json["name"],    optional_value<int>(json["k"]),
                json["left"],    json["relation"],
                json["right"],   json["excess"],
                json["location"]};
}

std::optional<Example> unpack_example(const Json& json) {
  if (json.is_null()) return std::nullopt;
  Example example = read_essentials(json);
  json["given"].get_to(example.given);
  json["working"].get_to(example.working);
  example.statement = unpack_worked(json["statement"]);
  example.step = unpack_worked(json["step"]);
  return example;
}

Verdict unpack_verdict(const Json& json) {
  for (const Verdict verdict : {Verdict::holds, Verdict::refuted}) {
    if (json.get<std::string>() == name(verdict)) return verdict;
  }
  return Verdict::inconclusive;
}

}  // namespace

Json to_json(const Example& example) {
  Json json = essentials(example);
  json["given"] = example.given;
  json["working"] = example.working;
  json["statement"] = or_null(example.statement);
  json["step"] = or_null(example.step);
  return json;
}

Json to_json(const Result& result) {
  Json by_k = Json::array();
  for (const auto& [k, ratio] : result.tightness_by_k) {
    by_k.push_back({{"k", k}, {"tightness", to_json(ratio)}});
  }
  return {{"id", result.id},
          {"expected", name(result.expected)},
          {"verdict", name(result.verdict)},
          {"reason", result.reason},
          {"cases", result.cases},
          {"discarded", result.discarded},
          {"searched_cases", result.searched_cases},
          {"high_precision_cases", result.high_precision_cases},
          {"sides", result.sides},
          {"steps", result.steps},
          {"tightness", or_null(result.tightness)},
          {"tightness_by_k", by_k},
          {"counterexample", or_null(result.counterexample)},
          {"witness", or_null(result.witness)},
          {"tightest", or_null(result.tightest)},
          {"undecided", or_null(result.undecided)},
          {"covered",
           {{"k", or_null(result.covered.k)},
            {"dimensions", or_null(result.covered.dimensions)},
            {"followed_to", or_null(result.covered.followed_to)}}},
          {"order", or_null(result.order)},
          {"warning", result.warning},
          {"fails_at", or_null(result.fails_at)},
          {"seconds", result.seconds}};
}

std::string replay_line(const Example& example) { return detail::dump(essentials(example)); }

Example read_example(std::string_view text) {
  return read_essentials(detail::parse_json(text, 16));
}

namespace detail {

std::string pack(const Result& result) { return dump(to_json(result)); }

Result unpack(std::string_view message) {
  const Json json = parse_message(message);
  Result result{.id = json["id"],
                .expected = unpack_verdict(json["expected"]),
                .verdict = unpack_verdict(json["verdict"]),
                .reason = json["reason"],
                .cases = json["cases"],
                .discarded = json["discarded"],
                .searched_cases = json["searched_cases"],
                .high_precision_cases = json["high_precision_cases"],
                .sides = json["sides"],
                .steps = json["steps"],
                .tightness = optional_value<double>(json["tightness"]),
                .counterexample = unpack_example(json["counterexample"]),
                .witness = unpack_example(json["witness"]),
                .tightest = unpack_example(json["tightest"]),
                .undecided = unpack_example(json["undecided"]),
                .seconds = json["seconds"],
                .covered = {optional_value<std::pair<int, int>>(json["covered"]["k"]),
                            optional_value<std::pair<int, int>>(json["covered"]["dimensions"]),
                            optional_value<int>(json["covered"]["followed_to"])},
                .warning = json["warning"],
                .fails_at = optional_value<int>(json["fails_at"])};
  if (const Json& order = json["order"]; !order.is_null()) {
    result.order = {order["k"], order["worst_case"], order["bound"], order["lower_bound"],
                    order["linear"]};
  }
  for (const Json& entry : json["tightness_by_k"]) {
    result.tightness_by_k[entry["k"]] = entry["tightness"];
  }
  return result;
}

}  // namespace detail
}  // namespace optcheck::properties
