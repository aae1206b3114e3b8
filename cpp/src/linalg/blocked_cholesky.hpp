#pragma once

#include "bqpgap/control.hpp"
#include "bqpgap/matrix.hpp"

namespace bqpgap {

/// Up to this order the BLAS is not used, so every operation is rounded to nearest.
inline constexpr int largest_plain_cholesky = 48;

/// As `cholesky`, but on the threads of `control`, and false too when `control` stops it. A matrix
/// of a few hundred rows is always finished. The factor does not depend on the number of threads.
bool blocked_cholesky(Matrix& A, Control& control);
/// The same for n > 0 columns of n entries each. Those above the diagonal are never touched.
bool blocked_cholesky(double* entries, int n, Control& control);

/// As `cholesky_invert`, but false with L lost when `control` stops it.
bool blocked_invert(Matrix& L, Control& control);

}  // namespace bqpgap
