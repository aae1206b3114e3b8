#pragma once

#include <span>

#include "bqpgap/control.hpp"
#include "linalg/elimination.hpp"
#include "linalg/sparse.hpp"

namespace bqpgap {

/// Whether the Cholesky factorisation of A + diag(diagonal) runs to its end before `control` stops
/// it. A matrix of a few hundred rows is always finished. The factor is not kept.
bool has_cholesky(const SparseSymmetric& A, std::span<const double> diagonal,
                  const Elimination& plan, Control& control);

}  // namespace bqpgap
