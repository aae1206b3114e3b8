// Cholesky's method on a matrix that fits the cache, where LAPACK spends its time between calls.
#pragma once

#include "kernels/dispatch.hpp"

namespace bqpgap::kernels {

/// The order of a Square is a multiple of this, and so of every vector width.
constexpr int square_padding = 8;

/// A matrix by columns, `stride` apart. Only its lower triangle means anything.
struct Square {
    double* entries;
    int order;
    int stride;
};

/// Overwrites A with L, where A = LL'. False if A is not positive definite.
template <Isa isa>
bool factor_square(Square A);

/// Overwrites L with the negated inverse of LL'. `zeros` is as large as L, and is used up.
template <Isa isa>
void invert_square(Square L, double* zeros);

}  // namespace bqpgap::kernels
