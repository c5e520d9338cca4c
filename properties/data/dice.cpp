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

Dice::Dice(std::uint64_t seed, std::uint64_t stream, std::uint64_t index, int size)
    : random_(std::make_unique<rc::Random>(rc::Random::Key{seed, stream, index, 0})),
      size_(size),
      plain_(size <= largest_plain_size) {}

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
  const auto lowest = static_cast<int>(range.lowest);
  const auto highest = static_cast<int>(range.highest);
  switch (range.kind) {
    case Range::Kind::dimension:
      return between(lowest, std::min(highest, lowest + 1 + (highest - lowest) * size_ / 75));
    case Range::Kind::horizon: return horizon(lowest, highest);
    case Range::Kind::integer:
    case Range::Kind::choice: return between(lowest, highest);
    case Range::Kind::fraction: return fraction();
    case Range::Kind::usual: return chance(55) ? 1 : fraction();
    default: return scale(range);
  }
}

/// Mostly short, since most bounds are closest early; now and then the whole range.
int Dice::horizon(int lowest, int highest) {
  const int reach = plain_ ? 3 : chance(65) ? 10 : chance(85) ? 25 : highest;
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
  if (roll < 4) return range.lowest;
  if (roll < 8) return range.highest;
  const int exponent = roll < 55 ? std::ilogb(range.simplest) + between(-3, 2)
                                 : between(std::ilogb(range.lowest), std::ilogb(range.highest));
  return std::ldexp(chance(40) ? 1 : between(8, 15) / 8.0, exponent);
}

double Dice::plain_real() {
  return std::array{0.0, 0.0, 0.0, 1.0, 1.0, -1.0, -1.0, 0.5, -0.5, 2.0, -2.0}[below(11)];
}

double Dice::fine_real() { return between(-512, 512) / 256.0; }

/// One style for the whole vector: otherwise ties and zeros would grow rare with the dimension.
void Dice::fill_reals(std::span<double> values) {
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
