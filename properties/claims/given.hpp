#pragma once

#include <span>
#include <string_view>

#include "properties/arithmetic/text.hpp"
#include "properties/claims/implementation.hpp"
#include "properties/claims/transcript.hpp"
#include "properties/data/source.hpp"

// Use:
//
//   const Scalar share = given.fraction("share");
//   const Vec y = given.let("y", share * given.vector("direction", space.n));

namespace optcheck::properties {

namespace detail {
struct EngineAccess;
}

/// The "let" of a claim. Each draw has a name, under which it is shrunk, searched, saved and
/// replayed, so a claim that builds its problem from draws alone gets all of that.
template <class T>
class Given {
 public:
  Given(detail::Source& source, const Implementation<T>& code, detail::Transcript* transcript);

  /// Any dimension: mostly up to 8, or up to `usually`, and now and then up to 128.
  int dimension(std::string_view name = "n", int lowest = 1);
  int open_dimension(std::string_view name, int lowest, int usually);
  /// For a claim about these dimensions only.
  int dimension(std::string_view name, int lowest, int highest);
  int integer(std::string_view name, int lowest, int highest);
  std::vector<Index> integers(std::string_view name, int count, int lowest, int highest);

  /// The number K of iterations to run, for a claim about every k. It is drawn up to 100, or up to
  /// `usually`, and followed up to 10,000.
  Count<T> horizon(int lowest = 1);
  Count<T> open_horizon(int lowest, int usually);
  /// For a claim about these k only. If it is false at a later one, that is just a warning.
  Count<T> horizon(int lowest, int highest);

  /// One of the options. Put the simplest first: shrinking moves toward it.
  std::string_view choice(std::string_view name, std::initializer_list<std::string_view> options);
  std::string_view choice(std::string_view name, std::span<const std::string_view> options);

  /// In [−4, 4].
  Number<T> real(std::string_view name);
  Point<T> vector(std::string_view name, int n);
  Matrix<T> matrix(std::string_view name, int rows, int columns);

  /// In [0, 1], with the ends and their neighbourhoods well covered.
  Number<T> fraction(std::string_view name);
  Point<T> fractions(std::string_view name, int n);
  /// In (0, 1].
  Number<T> positive_fraction(std::string_view name);
  /// In [0, 1], and mostly 1.
  Number<T> usually_one(std::string_view name);
  Point<T> usually_ones(std::string_view name, int n);
  /// In (0, 1], and mostly 1.
  Number<T> up_to_one(std::string_view name);

  /// In [2^lowest, 2^highest].
  Number<T> scale(std::string_view name, int lowest = -10, int highest = 10);
  /// Drawn likewise, for a parameter that a long run needs as small as 2⁻⁶⁰.
  Number<T> open_scale(std::string_view name, int usually, int highest);
  /// A unit of measurement, from below 1e-6 to above 1e6.
  Number<T> unit(std::string_view name);

  /// Data that is only ever given, as in a counterexample that a solver made, and of any size.
  bool has(std::string_view name) const { return source_.has_preset(name); }
  Matrix<T> stored(std::string_view name, int rows, int columns);

  /// Drops the case unless the hypothesis holds. A claim that drops too many is inconclusive.
  void assume(bool hypothesis) const;

  /// Offers the search families, of static storage, that are known to be hard.
  void suggest(std::span<const Family> starts) { source_.suggest(starts); }

  /// For the dimensions that a verdict states. The library's functions and runs call it themselves.
  void note_dimension(int n) const { source_.note_dimension(n); }

  const Implementation<T>& code() const { return code_; }

  /// Adds "name = value" to the problem as it is printed, and returns the value.
  Number<T> let(std::string_view name, Number<T> value) const;
  Point<T> let(std::string_view name, Point<T> value) const;

  /// Adds a line to the problem, or to the working, as it is printed. `line` is called only then.
  void describe(const std::invocable auto& line) const {
    if (transcript_ != nullptr) transcript_->given.push_back(line());
  }
  void note(const std::invocable auto& line) const {
    if (transcript_ != nullptr) transcript_->working.push_back(line());
  }

  /// Like `describe`, for what takes shape during the run. `line` must own what it uses.
  void describe_afterwards(const std::invocable auto& line) const {
    if (transcript_ == nullptr) return;
    transcript_->pending.emplace_back(transcript_->given.size(), line);
    transcript_->given.emplace_back();
  }

 private:
  friend struct detail::EngineAccess;

  Number<T> number(std::string_view name, const Range& range);
  Matrix<T> table(std::string_view name, int rows, int columns, const Range& range);
  Point<T> numbers(std::string_view name, int n, const Range& range);

  detail::Source& source_;
  const Implementation<T>& code_;
  detail::Transcript* transcript_;
  std::vector<std::pair<std::string_view, Number<T>>> fixed_units_;
};

}  // namespace optcheck::properties
