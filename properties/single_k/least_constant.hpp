#pragma once

#include <gmpxx.h>

#include <functional>

#include "properties/language/theorem.hpp"

namespace optcheck::properties::detail {

/// The answer to a claim with a ?.
struct LeastConstant {
  struct Attained {
    double value;
    int k;
    std::string numbers;
  };

  std::optional<mpq_class> proved{};
  std::optional<Attained> attained{};  ///< The most that an exact instance was seen to need.
  std::string obstacle{};              ///< To a proof with the last that was tried, if none is.
};

/// Tries simple fractions, from what is attained upward, `jobs` at a time.
LeastConstant least_constant(const thm::Block& open_claim, int budget, int jobs,
                             const std::function<void(std::size_t done, std::size_t most)>& on_try);

}  // namespace optcheck::properties::detail
