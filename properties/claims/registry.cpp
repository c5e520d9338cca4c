#include "properties/claims/registry.hpp"

#include <fmt/format.h>
#include <fnmatch.h>

#include <algorithm>
#include <tuple>

#include "properties/data/instance.hpp"
#include "properties/io/spelling.hpp"

namespace optcheck::properties {

namespace {

std::vector<Topic>& declared_topics() {
  static std::vector<Topic> topics;
  return topics;
}

std::vector<Note>& declared_notes() {
  static std::vector<Note> notes;
  return notes;
}

std::vector<std::string>& declared_headlines() {
  static std::vector<std::string> ids;
  return ids;
}

std::size_t rank_of(const std::string& topic) {
  const std::vector<Topic>& topics = declared_topics();
  return std::find_if(topics.begin(), topics.end(),
                      [&](const Topic& known) { return known.id == topic; }) -
         topics.begin();
}

std::size_t rank_within_topic(const Claim& claim) {
  const std::size_t topic = rank_of(claim.topic());
  if (topic == declared_topics().size()) return 0;
  const std::vector<std::string>& order = declared_topics()[topic].order;
  return std::find(order.begin(), order.end(), claim.id.substr(claim.id.find('.') + 1)) -
         order.begin();
}

std::string place_of(const Claim& claim) {
  return fmt::format("{}:{}", claim.location.file, claim.location.line);
}

}  // namespace

bool detail::is_well_formed(std::string_view id) {
  const auto allowed = [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '.' || c == '-' || c == '_';
  };
  return !id.empty() && std::isalnum(static_cast<unsigned char>(id.front())) != 0 &&
         std::all_of(id.begin(), id.end(), allowed);
}

std::vector<Claim>& detail::registered_claims() {
  static std::vector<Claim> claims;
  return claims;
}

bool declare_topics(std::vector<Topic> topics) {
  for (Topic& topic : topics) declared_topics().push_back(std::move(topic));
  return true;
}

bool declare_headlines(std::vector<std::string> ids) {
  for (std::string& id : ids) declared_headlines().push_back(std::move(id));
  return true;
}

bool declare_notes(std::vector<Note> notes) {
  for (Note& note : notes) declared_notes().push_back(std::move(note));
  return true;
}

const std::vector<Note>& Catalogue::notes() { return declared_notes(); }

const std::vector<std::string>& Catalogue::headlines() { return declared_headlines(); }

Catalogue::Catalogue(std::vector<Claim> claims) : claims_(std::move(claims)) {
  const auto order = [](const Claim& claim) {
    return std::tuple(rank_of(claim.topic()), claim.topic(), rank_within_topic(claim),
                      std::string_view(claim.location.file), claim.location.line);
  };
  std::stable_sort(claims_.begin(), claims_.end(),
                   [&](const Claim& a, const Claim& b) { return order(a) < order(b); });
  for (const Claim& claim : claims_) {
    if (!detail::is_well_formed(claim.id)) {
      throw InputError(
          fmt::format("{}: the id '{}' must start with a letter or digit, and go on with those, "
                      "'.', '-' or '_'",
                      place_of(claim), claim.id));
    }
    if (const Claim* const first = find(claim.id); first != &claim) {
      throw InputError(fmt::format("duplicate id '{}': it is defined at {} and again at {}",
                                   claim.id, place_of(*first), place_of(claim)));
    }
    if (!claim.related.empty() && find(claim.related) == nullptr) {
      throw InputError(fmt::format("{}: '{}' is related to '{}', and there is no such claim",
                                   place_of(claim), claim.id, claim.related));
    }
  }
}

const Claim* Catalogue::find(std::string_view id) const {
  const auto found = std::find_if(claims_.begin(), claims_.end(),
                                  [&](const Claim& claim) { return claim.id == id; });
  return found == claims_.end() ? nullptr : &*found;
}

void Catalogue::reject(std::string_view pattern) const {
  std::vector<std::string> names;
  for (const Claim& claim : claims_) {
    names.push_back(claim.id);
    names.push_back(claim.topic() + ".*");
  }
  throw InputError(
      fmt::format("no claim matches '{}'{}", pattern, detail::did_you_mean(pattern, names)));
}

const Claim& Catalogue::at(std::string_view id) const {
  const Claim* const claim = find(id);
  if (claim == nullptr) reject(id);
  return *claim;
}

std::vector<const Claim*> Catalogue::matching(std::span<const std::string> patterns) const {
  const auto matches = [](const std::string& pattern, const Claim& claim) {
    return fnmatch(pattern.c_str(), claim.id.c_str(), 0) == 0;
  };
  for (const std::string& pattern : patterns) {
    if (std::none_of(claims_.begin(), claims_.end(),
                     [&](const Claim& claim) { return matches(pattern, claim); })) {
      reject(pattern);
    }
  }
  std::vector<const Claim*> selected;
  for (const Claim& claim : claims_) {
    if (patterns.empty() ||
        std::any_of(patterns.begin(), patterns.end(),
                    [&](const std::string& pattern) { return matches(pattern, claim); })) {
      selected.push_back(&claim);
    }
  }
  if (selected.empty()) throw InputError("there are no claims");
  return selected;
}

Topic Catalogue::topic_of(const Claim& claim) {
  const std::size_t rank = rank_of(claim.topic());
  return rank < declared_topics().size() ? declared_topics()[rank]
                                         : Topic{claim.topic(), claim.topic()};
}

std::string Catalogue::lecture_of(const Claim& claim) const {
  const std::string own = claim.lecture.empty() ? topic_of(claim).lecture : claim.lecture;
  return own.empty() && !claim.related.empty() ? topic_of(at(claim.related)).lecture : own;
}

}  // namespace optcheck::properties
