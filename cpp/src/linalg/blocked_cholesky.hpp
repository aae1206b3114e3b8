#pragma once

#include "bqpgap/control.hpp"
#include "bqpgap/matrix.hpp"

namespace bqpgap {

/// As `cholesky`, but on the threads of `control`, and false too when `control` stops it. A matrix
/// of a few hundred rows is always finished. The factor does not depend on the number of threads.
bool blocked_cholesky(Matrix& A, Control& control);

}  // namespace bqpgap
