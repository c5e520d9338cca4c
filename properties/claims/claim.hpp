#pragma once

#include <map>
#include <memory>
#include <string>
#include <string_view>

#include "properties/claims/ledger.hpp"

// Use:
//
//   const Statement erratum{.title = "As on the slide", .expected = Verdict::refuted};
//   const bool is_rate = claim.bound.has_value();

namespace optcheck::properties {

enum class Verdict { holds, refuted, inconclusive };

enum class Kind {
  universal,         ///< Every instance satisfies it.
  iff,               ///< Universal, and both sides (Check::side) must get cases.
  witness,           ///< Some instance satisfies it.
  witness_for_each,  ///< For every instance, the check constructs something that satisfies it.
};

std::string_view name(Verdict verdict);
std::string_view name(Kind kind);

/// A bound on a method, as typed: `optcheck try METHOD 'INEQUALITY' --step … --k … --mu …`.
struct Bound {
  std::string method;
  std::string inequality;
  std::optional<std::string> step{};  ///< The lecture's, if there is none.
  std::string k = "1..";              ///< "A..B", one number, or "A.." for every k from A on.
  std::optional<std::string> mu{};    ///< μ/L. Without it, every ratio is tried.
};

/// What a claim says. The three texts are prose with LaTeX between dollar signs.
struct Statement {
  std::string title{};
  std::string statement{};
  std::string hypotheses{};
  Kind kind = Kind::universal;
  Verdict expected = Verdict::holds;
  /// For a false claim, the true one that repairs it or whose hypothesis it drops. The two are
  /// tried on the same random draws.
  std::string related{};
  /// Where it comes from, if not from the slides.
  std::string origin{};

  /// For a rate: the case of it that `prove` certifies, in the words of `try`. A claim from a
  /// theorem file needs none, and has one only where `try` can spell it.
  std::optional<Bound> bound{};
};

/// The code of a claim, in both scalar types. See body.hpp.
struct Body;

namespace detail::thm {
struct Theorem;
}

struct Claim : Statement {
  std::string id;
  std::shared_ptr<const Body> body;
  Location location{"", 0};
  /// For a claim made at run time: what it takes to make it again. Counterexamples carry it.
  std::map<std::string, std::string> recipe{};
  /// What it was made from, unless it is written in C++.
  std::shared_ptr<const detail::thm::Theorem> theorem{};
  /// In place of that of its topic.
  std::string lecture{};

  /// The id up to its first dot.
  std::string topic() const { return id.substr(0, id.find('.')); }

  bool is_erratum() const { return topic() == "erratum"; }
};

}  // namespace optcheck::properties
