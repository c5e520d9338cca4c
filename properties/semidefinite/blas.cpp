#include "properties/semidefinite/blas.hpp"

#include <cmath>
#include <initializer_list>

#include "properties/kernel/late_function.hpp"

namespace optcheck::properties::detail::blas {

namespace {

// Fortran takes each argument by its address, and the length of each string at the end.
using Letter = const char*;
using Whole = const int*;
using Input = const double*;
using Length = std::size_t;

constinit LateFunction<void(Letter, Letter, Whole, Whole, Whole, Input, Input, Whole, Input, Whole,
                            Input, double*, Whole, Length, Length)>
    gemm(OPTCHECK_OPENBLAS, "dgemm_");
constinit LateFunction<void(Letter, Whole, double*, Whole, int*, Length)> potrf(OPTCHECK_OPENBLAS,
                                                                                "dpotrf_");
constinit LateFunction<void(Letter, Letter, Letter, Whole, Input, Whole, double*, Whole, Length,
                            Length, Length)>
    trsv(OPTCHECK_OPENBLAS, "dtrsv_");

}  // namespace

void inner_products(const double* A, const double* B, double* C, int rows, int columns,
                    int length) {
  const double one = 1;
  const double zero = 0;
  gemm("T", "N", &rows, &columns, &length, &one, A, &length, B, &length, &zero, C, &rows, 1, 1);
}

bool factor(double* A, int side) {
  int failure = 0;
  potrf("U", &side, A, &side, &failure, 1);
  for (long i = 0; i < side; ++i) {
    if (!std::isfinite(A[i * side + i])) return false;
  }
  return failure == 0;
}

void solve_factored(const double* U, double* b, int side) {
  const int stride = 1;
  for (const Letter way : {"T", "N"}) trsv("U", way, "N", &side, U, &side, b, &stride, 1, 1, 1);
}

}  // namespace optcheck::properties::detail::blas
