#pragma once

// A file of the inner loop is compiled twice. With OPTCHECK_DOUBLE_ONLY it is optimised for speed.
// Then it is optimised lightly for Real, whose time goes on MPFR, and the build makes the
// instantiations for double `extern`.
#ifndef OPTCHECK_FOR_DOUBLE
#define OPTCHECK_FOR_DOUBLE
#endif
