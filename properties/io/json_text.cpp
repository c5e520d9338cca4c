#include "properties/io/json_text.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <set>

#include "properties/data/instance.hpp"

namespace optcheck::properties::detail {

constexpr std::size_t most_keys = 4096;  // An ordered object finds a key in linear time.

Json parse_json(std::string_view text, int deepest) {
  std::vector<std::set<std::string>> keys;
  const auto watch = [&](int depth, Json::parse_event_t event, const Json& parsed) {
    if (depth > deepest) throw InputError(fmt::format("it is nested over {} deep", deepest));
    if (event == Json::parse_event_t::object_start) keys.emplace_back();
    if (event == Json::parse_event_t::object_end) keys.pop_back();
    if (event != Json::parse_event_t::key) return true;
    if (!keys.back().insert(parsed.get<std::string>()).second) {
      throw InputError(fmt::format("the key {} occurs twice", dump(parsed)));
    }
    if (keys.back().size() > most_keys) {
      throw InputError(fmt::format("an object has over {} keys", most_keys));
    }
    return true;
  };
  try {
    return Json::parse(text, watch, true, true);
  } catch (const Json::exception& error) {
    const std::string_view message = error.what();
    throw InputError(
        fmt::format("it is not JSON: {:.300}", message.substr(message.find("] ") + 2)));
  }
}

Json parse_message(std::string_view text) { return Json::parse(text, nullptr, false); }

Json parse_json_without(std::string_view text, int deepest,
                        const std::vector<std::string>& left_out) {
  std::vector<std::size_t> keys(deepest + 2);  // So far, in the open object at each depth.
  return Json::parse(text, [&](int depth, Json::parse_event_t event, const Json& parsed) {
    if (depth > deepest) throw InputError(fmt::format("it is nested over {} deep", deepest));
    if (event == Json::parse_event_t::object_start) keys[depth + 1] = 0;
    if (event != Json::parse_event_t::key) return true;
    return ++keys[depth] <= most_keys &&
           std::count(left_out.begin(), left_out.end(), parsed.get<std::string>()) == 0;
  });
}

std::string valid_utf8(std::string_view text) { return parse_message(dump(text)); }

std::string dump(const Json& json, int indent) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

Json number_or_null(const std::optional<double>& value) { return value ? Json(*value) : Json(); }

}  // namespace optcheck::properties::detail
