// A problem's coefficients as one dense matrix.
#pragma once

#include "bqpgap/matrix.hpp"
#include "bqpgap/problem.hpp"

namespace bqpgap {

/// The most variables that the dense methods take on: past it, one step outlasts a Ctrl-C.
inline constexpr int max_dense_size = 2500;

/// Q with a zero diagonal.
Matrix coupling_matrix(const Problem& problem);

/// C = [Q c; c' 0] with a zero diagonal, so that f(x) = constant + y'Cy for y = ±(x, 1).
Matrix homogeneous_matrix(const Problem& problem);

}  // namespace bqpgap
