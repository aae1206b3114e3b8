// `blocked_cholesky` and `cholesky_invert`, several times as fast on small matrices. They
// multiply by reciprocals, which is two more roundings for each entry than the usual error bounds
// allow for.
#pragma once

#include "bqpgap/control.hpp"
#include "bqpgap/matrix.hpp"

namespace bqpgap {

bool quick_cholesky(Matrix& A, Control& control);
void quick_cholesky_invert(Matrix& L, Isa isa);
/// The same, or false with L lost if `control` stops the work on a large matrix.
bool quick_cholesky_invert(Matrix& L, Control& control);

}  // namespace bqpgap
