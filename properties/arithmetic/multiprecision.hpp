#pragma once

// Boost's numbers take each file that includes them two seconds to compile. The inner loops, the
// grader and the command line never compute with one, so their build asks only for declarations.
// Clang needs more, since it compiles the virtual functions of every class that is named with Real.
#if !defined(OPTCHECK_DOUBLE_ONLY) || defined(__clang__)
#include <boost/multiprecision/eigen.hpp>
#include <boost/multiprecision/mpfr.hpp>
#elif __has_include(<boost/multiprecision/fwd.hpp>)
#include <boost/multiprecision/fwd.hpp>
#else
// Older releases of Boost have no such header.
namespace boost::multiprecision {

enum expression_template_option { et_off = 0, et_on = 1 };
enum mpfr_allocation_type { allocate_stack, allocate_dynamic };

template <class Backend, expression_template_option>
class number;

namespace backends {
template <unsigned digits10, mpfr_allocation_type>
struct mpfr_float_backend;
}  // namespace backends

}  // namespace boost::multiprecision
#endif
