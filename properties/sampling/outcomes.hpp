#pragma once

#include <functional>
#include <map>

#include "properties/claims/given.hpp"
#include "properties/language/theorem.hpp"

namespace optcheck::properties::detail::thm {

inline constexpr int most_outcomes = 32;
/// Of two terms or blocks, in a row.
inline constexpr int most_picks = 5;

/// A finite probability space, over which each mean is summed exactly. Each term of a noise has its
/// own coin, and is 0 once there are too many. Or else a lone noise has a comb: at each step one
/// outcome branches off, and has no noise after that, which gives many steps their full variance.
template <class T>
class Outcomes {
 public:
  /// `count_of` gives the number of terms or blocks, by its symbol.
  Outcomes(Given<T>& given, const Theorem& theorem, int K, const std::function<int(int)>& count_of);

  const std::vector<Number<T>>& weights() const { return weights_; }
  /// It has mean 0 whatever came before it, and a variance of 1 or 0.
  Number<T> factor(int noise, int index, int outcome) const;
  /// Which term or block it is. Throws RunEnded past the last that has a die.
  int pick(int noise, int index, int outcome) const;

 private:
  bool add_die(int noise, int index, const std::vector<Number<T>>& chances);
  void add_coin(int noise, int index, const Number<T>& chance);
  void add_comb(int noise, int first, int teeth, const Number<T>& chance);

  struct Die {
    int stride;
    int faces;
  };

  std::vector<Number<T>> weights_{1};
  std::map<std::pair<int, int>, Die> dice_;
  std::map<std::pair<int, int>, std::vector<Number<T>>> factors_;  ///< By face, or else by outcome.
};

}  // namespace optcheck::properties::detail::thm
