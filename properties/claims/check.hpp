#pragma once

#include "properties/arithmetic/point.hpp"
#include "properties/claims/ledger.hpp"
#include "properties/claims/transcript.hpp"

// Use:
//
//   for (const auto k : check.each(1, K)) check.at_most(1 / (k + 1), 1 / k);
//   check.step("a line of the proof").equal(x - x, Vec::zero(space.n));

namespace optcheck::properties {

namespace detail {
struct EngineAccess;
}

/// Asserts things of the statement, or of one named step of its proof. None of them takes a
/// tolerance: rounding is the engine's business.
template <class T>
class Line {
 public:
  /// measured ≤ bound. Written with both sides non-negative, it has a tightness and is searched.
  void at_most(const Number<T>& measured, const Number<T>& bound, Location = Location::here());
  void at_least(const Number<T>& measured, const Number<T>& bound, Location = Location::here());

  /// left < right. A tie is never held against a claim, but leaves it inconclusive.
  void below(const Number<T>& left, const Number<T>& right, Location = Location::here());

  void equal(const Number<T>& left, const Number<T>& right, Location = Location::here());
  void equal(const Point<T>& left, const Point<T>& right, Location = Location::here());

  /// For what involves no rounding: counts, and zeros that must be exact.
  void exactly(bool fact, Location = Location::here());

  /// The code under test returned no NaN or ∞. This counts in double too, where overflow lives.
  void finite(const Point<T>& answer, Location = Location::here());

 private:
  template <class>
  friend class Check;
  friend struct detail::EngineAccess;

  Line(detail::Ledger& ledger, const detail::Transcript* transcript, std::string_view name,
       bool is_step)
      : ledger_(ledger), transcript_(transcript), name_(name), is_step_(is_step) {}

  void compare(detail::Relation relation, const Number<T>& left, const Number<T>& right,
               Location location);

  detail::Ledger& ledger_;
  const detail::Transcript* transcript_;
  std::string_view name_;
  bool is_step_;
};

/// k = first … last. While it is looped over, comparisons are recorded as made at k.
template <class T>
class Iterations {
 public:
  struct Cursor {
    detail::Ledger* ledger;
    int k;

    Count<T> operator*() const {
      ledger->k = k;
      return k;
    }
    void operator++() { ++k; }
    bool operator!=(int end) const { return k < end; }
  };

  Iterations(detail::Ledger& ledger, int first, int last)
      : ledger_(ledger), outer_(ledger.k), first_(first), last_(last) {}
  ~Iterations() { ledger_.k = outer_; }
  Iterations(const Iterations&) = delete;
  Iterations& operator=(const Iterations&) = delete;

  Cursor begin() const { return {&ledger_, first_}; }
  int end() const { return last_ + 1; }

 private:
  detail::Ledger& ledger_;
  std::optional<int> outer_;
  int first_;
  int last_;
};

/// The "then" of a claim. Its own comparisons are the statement.
template <class T>
class Check : public Line<T> {
 public:
  Check(detail::Ledger& ledger, const detail::Transcript* transcript)
      : Line<T>(ledger, transcript, "", false) {}

  /// A line of the proof: `check.step("Jensen").at_most(…)`.
  Line<T> step(std::string_view name) { return {this->ledger_, this->transcript_, name, true}; }

  /// Names the part of a statement with several that the following comparisons belong to.
  void part(const char* name) { this->name_ = name; }

  /// Counts this case for one side of an "if and only if".
  void side(std::string_view name) { this->ledger_.sides.emplace_back(name); }

  /// `for (const auto k : check.each(1, K))`. Number a step by the iterate that it arrives at:
  /// what holds at k = 0 is not taken as evidence that a bound is tight.
  Iterations<T> each(const Count<T>& first, const Count<T>& last) {
    return {this->ledger_, first.index(), last.index()};
  }

  /// Records the following comparisons as made at k.
  void at(const Count<T>& k) { this->ledger_.k = k.index(); }
};

}  // namespace optcheck::properties
