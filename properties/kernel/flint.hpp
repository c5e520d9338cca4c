#pragma once

#include <flint/fmpq_mpoly.h>
#include <flint/fmpq_mpoly_factor.h>

#include "properties/kernel/late_function.hpp"

// All that the kernel asks of FLINT.

namespace optcheck::properties::detail::kernel {

OPTCHECK_LATE(OPTCHECK_FLINT, fmpq_clear);
OPTCHECK_LATE(OPTCHECK_FLINT, fmpq_get_mpq);
OPTCHECK_LATE(OPTCHECK_FLINT, fmpq_init);
OPTCHECK_LATE(OPTCHECK_FLINT, fmpq_mpoly_add);
OPTCHECK_LATE(OPTCHECK_FLINT, fmpq_mpoly_clear);
OPTCHECK_LATE(OPTCHECK_FLINT, fmpq_mpoly_cmp);
OPTCHECK_LATE(OPTCHECK_FLINT, fmpq_mpoly_ctx_init);
OPTCHECK_LATE(OPTCHECK_FLINT, fmpq_mpoly_degree_si);
OPTCHECK_LATE(OPTCHECK_FLINT, fmpq_mpoly_degrees_si);
OPTCHECK_LATE(OPTCHECK_FLINT, fmpq_mpoly_divides);
OPTCHECK_LATE(OPTCHECK_FLINT, fmpq_mpoly_equal);
OPTCHECK_LATE(OPTCHECK_FLINT, fmpq_mpoly_factor);
OPTCHECK_LATE(OPTCHECK_FLINT, fmpq_mpoly_factor_clear);
OPTCHECK_LATE(OPTCHECK_FLINT, fmpq_mpoly_factor_init);
OPTCHECK_LATE(OPTCHECK_FLINT, fmpq_mpoly_gcd);
OPTCHECK_LATE(OPTCHECK_FLINT, fmpq_mpoly_gen);
OPTCHECK_LATE(OPTCHECK_FLINT, fmpq_mpoly_get_coeff_vars_ui);
OPTCHECK_LATE(OPTCHECK_FLINT, fmpq_mpoly_get_term_coeff_fmpq);
OPTCHECK_LATE(OPTCHECK_FLINT, fmpq_mpoly_get_term_exp_ui);
OPTCHECK_LATE(OPTCHECK_FLINT, fmpq_mpoly_init);
OPTCHECK_LATE(OPTCHECK_FLINT, fmpq_mpoly_is_fmpq);
OPTCHECK_LATE(OPTCHECK_FLINT, fmpq_mpoly_length);
OPTCHECK_LATE(OPTCHECK_FLINT, fmpq_mpoly_mul);
OPTCHECK_LATE(OPTCHECK_FLINT, fmpq_mpoly_set);
OPTCHECK_LATE(OPTCHECK_FLINT, fmpq_mpoly_set_fmpq);
OPTCHECK_LATE(OPTCHECK_FLINT, fmpq_mpoly_sub);
OPTCHECK_LATE(OPTCHECK_FLINT, fmpq_mpoly_total_degree_si);
OPTCHECK_LATE(OPTCHECK_FLINT, fmpq_set_mpq);
OPTCHECK_LATE(OPTCHECK_FLINT, fmpz_bits);
OPTCHECK_LATE(OPTCHECK_FLINT, fmpz_get_si);

}  // namespace optcheck::properties::detail::kernel
