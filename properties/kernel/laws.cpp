#include "properties/kernel/fact.hpp"
#include "properties/kernel/notation.hpp"

namespace optcheck::properties::detail::kernel {

const std::vector<Term>& laws() {
  static const std::vector<Term> all = [] {
    std::vector<Term> formulas;
    for (const char* const law : {
             // No whole number lies between two that follow each other.
             "all whole m: all whole n: m < n -> m + 1 <= n",

             // The inner product is definite; and Cauchy–Schwarz.
             "all point u: all point v: dot(u - v, u - v) <= 0 -> u = v",
             "all point u: all point v: dot(u, v) <= sqrt(dot(u, u))*sqrt(dot(v, v))",

             "all number a: 0 <= a -> 0 <= sqrt(a) and sqrt(a)^2 = a",

             // ln lies below its tangents.
             "ln(1) = 0",
             "all number a: all number b: 0 < a -> 0 < b -> ln(a) - ln(b) <= (a - b)/b",

             // exp lies above its tangents.
             "exp(0) = 1",
             "all number a: all number b: 0 < exp(a) and (1 + a - b)*exp(b) <= exp(a)",

             "all number a: all number b: "
             "min(a, b) <= a and min(a, b) <= b and (min(a, b) = a or min(a, b) = b)",
             "all number a: all number b: max(a, b) = -min(-a, -b)",
             "all number a: abs(a) = max(a, -a)",

             // A negative exponent divides, so its base must not be 0.
             "all number a: all whole m: all whole n: 0 <= m and 0 <= n or not (a = 0) -> "
             "a^(m + n) = a^m*a^n and a^(m*n) = (a^m)^n",
             "all number a: all whole n: 0 <= a and 0 <= n or 0 < a -> a^(n/2) = sqrt(a)^n",
             "all number a: all whole n: (0 < a -> 0 < a^n) and (a = 1 -> a^n = 1) and "
             "(0 <= a and 0 <= n -> 0 <= a^n and (a <= 1 -> a^n <= 1) and (1 <= a -> 1 <= a^n))",
         })
      formulas.push_back(read(law));
    return formulas;
  }();
  return all;
}

}  // namespace optcheck::properties::detail::kernel
