#pragma once

#include "properties/theorem.hpp"

// For a course's own claims in C++. The claim fw.rate-sharp is stated in a theorem file.

namespace optcheck::theorems {

template <class T>
Number<T> frank_wolfe_bound(const Number<T>& L, const Number<T>& D, const As<Number<T>>& k) {
  return 2 * L * square(D) / (k + 2);
}

}  // namespace optcheck::theorems
