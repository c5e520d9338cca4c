#pragma once

#include <span>
#include <vector>

#include "properties/claims/claim.hpp"

// Use:
//
//   const Claim& rate = Catalogue::registered().at("fista.rate");

namespace optcheck::properties {

/// The claims whose ids start with `id` and a dot. It is their ctest label and their heading.
struct Topic {
  std::string id;
  std::string title{};
  std::string lecture{};
  /// Its claims in the order in which they are taught, by their ids after the dot. Any others
  /// follow, in the order of their files.
  std::vector<std::string> order{};
};

/// Names topics, and sets their order. Any other topic comes after them, headed by its id.
bool declare_topics(std::vector<Topic> topics);

/// The ids of the theorems with which the report opens.
bool declare_headlines(std::vector<std::string> ids);

/// A section of the catalogue's page that is no claim. Its points are written as statements are.
struct Note {
  std::string heading;
  std::vector<std::string> points;
};

bool declare_notes(std::vector<Note> notes);

/// A set of claims, in the order of their topics.
class Catalogue {
 public:
  /// Throws InputError for an id that is malformed or used twice, or a related claim that is
  /// missing.
  explicit Catalogue(std::vector<Claim> claims);

  /// Every OPTCHECK_CLAIM that is linked into the program, and the claims of its theorem files.
  static const Catalogue& registered();

  const std::vector<Claim>& claims() const { return claims_; }

  /// Throws InputError, with the nearest id, if there is none.
  const Claim& at(std::string_view id) const;

  /// The claims that match any of the ids or globs; all of them if there are no patterns. Throws
  /// InputError for a pattern that matches nothing.
  std::vector<const Claim*> matching(std::span<const std::string> patterns) const;

  static Topic topic_of(const Claim& claim);
  static const std::vector<Note>& notes();
  static const std::vector<std::string>& headlines();

  /// That of its topic, or else that of the related claim.
  std::string lecture_of(const Claim& claim) const;

 private:
  const Claim* find(std::string_view id) const;
  [[noreturn]] void reject(std::string_view pattern) const;

  std::vector<Claim> claims_;
};

namespace detail {

std::vector<Claim>& registered_claims();

/// An id is also a test's name, a file's name and a word in a command.
bool is_well_formed(std::string_view id);

}  // namespace detail
}  // namespace optcheck::properties
