#pragma once

#include <cstdint>
#include <cstdlib>
#include <initializer_list>
#include <random>
#include <string>
#include <vector>

namespace optcheck::tests {

/// The same draws with any standard library.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : random_(seed * 0x9E3779B97F4A7C15ULL + 1) {}

  int below(std::size_t count) { return static_cast<int>(random_() % count); }
  bool chance(int percent) { return below(100) < percent; }
  template <class X>
  X among(const std::vector<X>& options) {
    return options[below(options.size())];
  }
  std::string word(std::initializer_list<const char*> options) {
    return options.begin()[below(options.size())];
  }

 private:
  std::mt19937_64 random_;
};

inline int number_from_environment(const char* name, int otherwise) {
  const char* const text = std::getenv(name);
  return text == nullptr ? otherwise : std::stoi(text);
}

}  // namespace optcheck::tests
