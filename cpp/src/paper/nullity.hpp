// Which computed eigenvalues are zeros. A wrong answer costs strength, never validity.
#pragma once

#include <span>

#include "bqpgap/matrix.hpp"
#include "bqpgap/problem.hpp"

namespace bqpgap {

/// The size that eigenvalues are compared with: the mean absolute row sum, or 1 for zero data.
double eigenvalue_scale(const Problem& problem);

/// Whether `lowest` is too far below 0 to be the error of an SDP solver.
bool is_indefinite(double lowest, double scale);

/// The rank of Y - xx', for the primal solution in `n` variables that `factor` stands for.
int primal_rank(const Matrix& factor, int n);

/// The number of zeros among the rising `eigenvalues`, or if they are indefinite, the multiplicity
/// of the lowest. `factor` may be empty. Without eigenvalues, the answer is the primal rank.
int nullity(std::span<const double> eigenvalues, double scale, const Matrix& factor, int n);

}  // namespace bqpgap
