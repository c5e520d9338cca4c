#include "properties/data/dice.hpp"

#include <rapidcheck/Random.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace optcheck::properties::detail {

namespace {

constexpr int largest_plain_size = 20;

/// 2⁻²⁷ < 1e-8: the smallest ratio of two eigenvalues, or distance to an end of a range.
constexpr int most_halvings = 27;

}  // namespace

Dice::Dice(std::uint64_t seed, std::uint64_t stream, std::uint64_t index, int size, Reach reach)
    : random_(std::make_unique<rc::Random>(rc::Random::Key{seed, stream, index, 0})),
      size_(size),
      plain_(size <= largest_plain_size && reach == Reach::moderate),
      reach_(reach) {}

Dice::~Dice() = default;

/// Each 64 random bits serve three draws.
int Dice::below(int count) {
  constexpr int width = 21;
  if (draws_left_-- == 0) {
    bits_ = random_->next();
    draws_left_ = 2;
  }
  const std::uint64_t bits = bits_ & ((1U << width) - 1);
  bits_ >>= width;
  return static_cast<int>(bits * count >> width);
}

void Dice::fill(std::span<double> values, const Range& range) {
  if (range.kind == Range::Kind::real) {
    fill_reals(values);
  } else {
    for (double& value : values) value = draw(range);
  }
  for (double& value : values) value = std::clamp(value, range.lowest, range.highest);
}

double Dice::draw(const Range& range) {
  const int lowest = range.is_whole() ? static_cast<int>(range.usual_lowest) : 0;
  const int highest = range.is_whole() ? static_cast<int>(range.usual_highest) : 0;
  const bool has_ends = range.kind == Range::Kind::integer || range.kind == Range::Kind::horizon;
  if (has_ends && reach_ == Reach::whole_ranges && chance(6)) return chance(50) ? lowest : highest;
  switch (range.kind) {
    case Range::Kind::dimension: return dimension(range);
    case Range::Kind::horizon: return horizon(lowest, highest);
    case Range::Kind::integer:
    case Range::Kind::choice: return between(lowest, highest);
    case Range::Kind::fraction: return fraction();
    case Range::Kind::usual: return chance(55) ? 1 : fraction();
    case Range::Kind::scale:
    case Range::Kind::unit: return scale(range);
    case Range::Kind::real: break;
  }
  throw std::logic_error("reals are drawn a vector at a time");
}

int Dice::dimension(const Range& range) {
  const auto lowest = static_cast<int>(range.lowest);
  const auto usual = static_cast<int>(range.usual_highest);
  const auto highest = static_cast<int>(range.highest);
  if (reach_ != Reach::many_dimensions)
    return between(lowest, std::min(usual, lowest + 1 + (usual - lowest) * size_ / 75));
  const int half = std::max(usual, highest / 2);
  return std::array{highest, half, between(usual, half), between(usual, half)}[size_ % 4];
}

/// Mostly short, since most bounds are closest early; now and then the whole range.
int Dice::horizon(int lowest, int highest) {
  const bool is_short = plain_ || reach_ == Reach::many_dimensions;
  const int reach = is_short ? 3 : chance(65) ? 10 : chance(85) ? 25 : highest;
  return between(lowest, std::min(highest, lowest + reach));
}

double Dice::fraction() {
  if (plain_) return std::array{0.0, 0.0, 1.0, 1.0, 0.5, 0.5, 0.25, 0.75}[below(8)];
  const int roll = below(100);
  if (roll < 15) return 0;
  if (roll < 30) return 1;
  if (roll < 33) return std::ldexp(1, -most_halvings);
  if (roll < 45) return std::ldexp(1, -between(1, most_halvings));
  if (roll < 50) return 1 - std::ldexp(1, -between(1, most_halvings));
  return between(1, 255) / 256.0;
}

double Dice::scale(const Range& range) {
  if (plain_) return chance(50) ? range.simplest : std::ldexp(range.simplest, between(-2, 2));
  const int roll = below(100);
  if (roll < 4) return range.usual_lowest;
  if (roll < 8) return range.usual_highest;
  const int exponent =
      roll < 55 ? std::ilogb(range.simplest) + between(-3, 2)
                : between(std::ilogb(range.usual_lowest), std::ilogb(range.usual_highest));
  const double mantissa = has_fine_scales ? between(256, 511) / 256.0
                          : chance(40)    ? 1
                                          : between(8, 15) / 8.0;
  return std::max(std::ldexp(mantissa, exponent), range.usual_lowest);
}

double Dice::plain_real() {
  return std::array{0.0, 0.0, 0.0, 1.0, 1.0, -1.0, -1.0, 0.5, -0.5, 2.0, -2.0}[below(11)];
}

double Dice::fine_real() {
  const int most = reach_ == Reach::moderate ? 512 : 1024;
  return between(-most, most) / 256.0;
}

/// At an end of [−4, 4], or else next to an end or to 0.
double Dice::extreme_real(int style) {
  const double sign = style == 0 || chance(50) ? 1 : -1;
  if (style < 3) return 4 * sign;
  const double tiny = std::ldexp(1, -between(1, 48));
  return sign * (style == 3 ? 4 - tiny : tiny);
}

/// One style for the whole vector: otherwise ties and zeros would grow rare with the dimension.
void Dice::fill_reals(std::span<double> values) {
  // Norms differ most at a corner of the largest cube, so every seed has a few of those.
  const bool is_corner = reach_ == Reach::many_dimensions && size_ % 8 == 0;
  if (is_corner || (reach_ != Reach::moderate && chance(25))) {
    const int style = is_corner ? 1 : below(5);
    for (double& value : values) value = extreme_real(style);
    return;
  }
  const int style = plain_ ? 0 : below(100);
  const double shared = fine_real();
  for (double& value : values) {
    if (style < 15) {
      value = plain_real();
    } else if (style < 20) {
      value = 0;
    } else if (style < 32) {
      value = chance(20) ? fine_real() : chance(65) ? shared : -shared;
    } else if (style < 50) {
      value = chance(50) ? 0 : fine_real();
    } else if (style < 60) {
      const int exponent = -between(0, 20);
      value = std::ldexp(fine_real(), exponent);
    } else {
      value = fine_real();
    }
  }
}

}  // namespace optcheck::properties::detail
