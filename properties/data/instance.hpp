#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

// Use:
//
//   Instance plane;
//   plane.set({"n", {2}});
//   const Result result = examine(claim, {.pinned = plane});

namespace optcheck::properties {

/// Something that the user gave us is at fault. The message names the cause.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// How far k is followed, and the most dimensions that are drawn, for a claim that sets no limit.
inline constexpr int longest_run = 10'000;
inline constexpr int most_dimensions = 128;

/// The values that a field may take, and how to draw, shrink and search them.
struct Range {
  enum class Kind {
    dimension,  ///< A whole number that sets the size of other fields.
    horizon,    ///< The number of iterations.
    integer,
    choice,    ///< The position of one of several named options.
    real,      ///< Often 0, tied or tiny.
    fraction,  ///< Often at an end, and often next to one.
    usual,     ///< A fraction that is mostly at its upper end.
    scale,     ///< Positive, and spread evenly over the powers of 2.
    unit,      ///< A scale that sets only the units of measurement, so the search leaves it alone.
  };

  Kind kind = Kind::real;
  double lowest = 0;
  double highest = 0;
  double simplest = 0;

  /// Where ordinary draws and the search stay, if that is not the whole range.
  double usual_lowest = lowest;
  double usual_highest = highest;

  /// The field stands for a number that may be of any size. So it may be given any value down to
  /// 1/`farthest`, and a scale up to `farthest`, though no draw and no search goes there.
  bool stretches = false;
  static constexpr double farthest = 0x1p1000;

  bool allows(double value) const {
    return value >= (stretches ? 1 / farthest : lowest) &&
           value <= (stretches && is_logarithmic() ? farthest : highest);
  }
  bool is_whole() const { return kind <= Kind::choice; }
  bool is_logarithmic() const { return kind >= Kind::scale; }
};

/// One named piece of exact data: a number, a table of numbers, or an option. Each double stands
/// for the dyadic number that it is, at every precision.
struct Field {
  std::string name;
  std::vector<double> values{};  ///< Row by row.
  int columns = 1;
  std::string option{};  ///< Overrides `values` for a choice, so files survive new options.
  Range range{};         ///< Known once a claim has drawn the field; never stored.

  int rows() const { return static_cast<int>(values.size()) / columns; }

  bool operator==(const Field& other) const {
    return name == other.name && values == other.values && columns == other.columns &&
           option == other.option;
  }
};

/// Everything that a claim drew for one case. The claim builds its problem from this alone.
struct Instance {
  std::vector<Field> fields;

  const Field* find(std::string_view name) const;
  Field* find(std::string_view name);

  /// Replaces the field of that name, or adds it.
  void set(const Field& field);

  bool operator==(const Instance&) const = default;
};

/// Instances that are known to be hard. Whatever else a claim draws, such as its step, is free too,
/// and starts from its simplest value.
struct Family {
  Instance fixed;
  Instance start;  ///< Parameters, at the values that a search starts from.

  Instance whole() const;
};

}  // namespace optcheck::properties
