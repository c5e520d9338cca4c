#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Use:
//
//   const Location place = Location::here();  // Is blamed in the place of the next line.
//   check.at_most(0, norm(x), place);

namespace optcheck::properties {

/// Where a comparison is written. Filled in by the compiler.
struct Location {
  const char* file;
  int line;

  static Location here(const char* file = __builtin_FILE(), int line = __builtin_LINE()) {
    return {file, line};
  }
};

/// Multiplies the bound of a statement by a factor, to see whether the checks would notice.
struct Cut {
  double factor = 1;
  std::optional<int> k{};  ///< At this k alone, if given.
};

namespace detail {

enum class Relation { at_most, below, equal };

/// The two sides of a comparison, as text.
struct Sides {
  std::string left;
  std::string relation;
  std::string right;
  std::string excess;
  std::size_t lines_of_working = 0;
};

/// Empty unless the case is being transcribed.
using SharedSides = std::shared_ptr<const Sides>;

/// The two sides of an inequality at one k.
struct Reading {
  int k;
  long double left;
  long double right;
  long double allowance;
  bool is_against_zero;  ///< A side is the constant 0, and did not just come out so.

  bool has_ratio() const { return std::min(left, right) > allowance; }

  /// So little is left of both sides that only more digits can tell which is the larger.
  bool is_blurred() const {
    return !(std::max(std::abs(left), std::abs(right)) > 1e6L * allowance);
  }
};

/// One comparison as written in a claim, over all the times that a case ran it.
struct Site {
  Location location;
  std::string name;  ///< Of the proof step, or of the part of the statement. May be empty.
  bool is_step = false;
  int count = 0;
  /// The largest measured/bound. It is exactly 1 where the two differ by rounding at most.
  std::optional<double> closeness{};
  /// Both sides were lost in rounding at least once, so only more digits can tell.
  bool blurred = false;

  /// It is written as measured ≥ bound, so its ratios are bound/measured.
  bool is_lower_bound = false;

  /// At the largest k, for an inequality of the statement.
  std::optional<Reading> last{};
  /// It speaks of x_{k+ahead}. It is recorded at that number, and shown at its own k.
  int ahead = 0;
  bool is_strict = false;

  bool same_as(const Site& other) const;
};

/// A comparison that did not come out true at this precision.
struct Breach {
  enum class Kind {
    exceeded,      ///< False by more than the allowance.
    tied,          ///< A strict inequality whose sides differ by rounding at most.
    not_a_number,  ///< The claim's own arithmetic gave NaN.
    not_finite,    ///< The code under test returned NaN or ∞, which rounding does not excuse.
  };

  Kind kind;
  int site;
  int occurrence;
  std::optional<int> k;
  long double excess;
  SharedSides sides{};
};

/// The largest measured/bound of the statement at one k.
struct Peak {
  std::optional<int> k;
  double ratio;
  int site;
  /// Otherwise a side was 0, and `ratio` only gives the search a slope: it is −1 less the margin,
  /// as a part of the terms compared.
  bool is_true_ratio;

  /// What a true ratio was divided by.
  long double denominator = 0;
  SharedSides sides{};

  /// At k = 0 a method has done nothing, so a bound that is met there is not thereby tight.
  bool is_evidence() const { return is_true_ratio && k != 0; }
};

/// The one place that compares: the record of a case's comparisons at one precision.
class Ledger {
 public:
  /// left and right, their difference taken at full precision, and what rounding may explain.
  template <class Float>
  struct Comparison {
    Relation relation;
    Float left;
    Float right;
    Float excess;
    Float allowance;
    Float size = 0;  ///< Of the terms that were combined.
    bool is_against_zero = false;
  };

  /// What a theorem file knows of its next comparison, beside its two sides.
  struct Hints {
    /// The sides with nothing subtracted. Long runs follow their ratio, and so does the search if
    /// those as written have none.
    std::optional<std::pair<long double, long double>> balanced{};
    bool has_no_ratio = false;
    bool is_exact_tie = false;
  };

  /// What to write the two sides into, if they are wanted.
  struct Entry {
    SharedSides* breach = nullptr;
    SharedSides* peak = nullptr;
  };

  int site(Location location, std::string_view name, bool is_step);
  /// For double and long double.
  template <class Float>
  Entry compare(int site, const Comparison<Float>& comparison);
  Entry require(int site, bool satisfied, Breach::Kind otherwise);

  /// The largest peak that is evidence of tightness.
  const Peak* tightest() const;
  const Peak* peak_at(std::optional<int> iteration) const;
  bool compared_statement() const;
  bool in_statement(const Breach& breach) const { return !sites[breach.site].is_step; }

  /// What rounding, or else the inaccuracy of the code under test, may explain.
  template <class Float>
  Float allowance(Float for_rounding, Float size) const {
    return accuracy == 0 ? for_rounding : std::max<Float>(for_rounding, accuracy * (1 + size));
  }

  Cut cut;
  double accuracy = 0;  ///< See Settings::accuracy.
  /// Where no higher precision can be asked, a run that has grown past this may overflow next, so
  /// nothing after it is a breach.
  double largest_allowance = std::numeric_limits<double>::infinity();
  bool has_run_away = false;
  std::optional<int> k;
  std::vector<Site> sites;
  std::vector<Breach> breaches;
  std::vector<Peak> peaks;
  std::vector<std::string> sides;
  std::optional<std::pair<int, int>> ks;  ///< The least and the largest that were compared at.
  Hints hints;
  // Hypotheses, as in HypothesisNotMet.
  const std::string* solved_for = nullptr;  ///< The draw failed it, and was moved to meet it.
  std::vector<const std::string*> met_trivially;
  /// The draw met one with sides that only rounding may have made equal.
  bool leans_on_tie = false;
  long double widest_tie = 0;  ///< The largest allowance within which a premise counted as true.
  double room = 1;             ///< The least by which a strict one is met, as a part of its terms.
  static constexpr double clear_room = 1e-4;  ///< More than a solver's error leaves.

 private:
  void count(int site);
  SharedSides* add_breach(int site, Breach::Kind kind, long double excess);
  template <class Float>
  SharedSides* add_ratio(int site, const Comparison<Float>& comparison);
  SharedSides* add_peak(int site, double ratio, std::optional<long double> denominator);
};

}  // namespace detail
}  // namespace optcheck::properties
