#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "properties/data/instance.hpp"

namespace rc {
class Random;
}

namespace optcheck::properties::detail {

/// Draws the values of one case from RapidCheck's generator, with much of the weight on what
/// uniform sampling misses: ends of ranges, zeros, ties and tiny numbers.
class Dice {
 public:
  /// Moderate numbers make readable cases, and are all that homework is graded on. A theorem must
  /// stand the rest too.
  enum class Reach { moderate, whole_ranges, many_dimensions };

  /// `size` runs from 0 to 100 as in RapidCheck. A small size gives few dimensions, short runs and
  /// numbers like 0, 1 and ½.
  Dice(std::uint64_t seed, std::uint64_t stream, std::uint64_t index, int size,
       Reach reach = Reach::moderate);
  ~Dice();

  void fill(std::span<double> values, const Range& range);

  /// A scale then has eight bits, and not three.
  bool has_fine_scales = false;

 private:
  int below(int count);
  int between(int lowest, int highest) { return lowest + below(highest - lowest + 1); }
  bool chance(int percent) { return below(100) < percent; }

  double draw(const Range& range);
  int dimension(const Range& range);
  int horizon(int lowest, int highest);
  double fraction();
  double scale(const Range& range);
  double plain_real();
  double fine_real();
  double extreme_real(int style);
  void fill_reals(std::span<double> values);

  std::unique_ptr<rc::Random> random_;
  std::uint64_t bits_ = 0;
  int draws_left_ = 0;
  int size_;
  bool plain_;
  Reach reach_;
};

}  // namespace optcheck::properties::detail
