#pragma once

// A file of the inner loop is compiled twice: optimised for speed in double, and lightly for Real,
// whose time goes on MPFR. Each time, the build makes the other scalar's instantiations `extern`.
#ifndef OPTCHECK_FOR_DOUBLE
#define OPTCHECK_FOR_DOUBLE
#endif
#ifndef OPTCHECK_FOR_REAL
#define OPTCHECK_FOR_REAL
#endif
