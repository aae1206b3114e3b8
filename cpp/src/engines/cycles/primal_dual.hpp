// The rows together with the semidefinite relaxation, by Chambolle and Pock's iteration: a sweep
// over the vectors at the reduced costs, and a step of the multipliers at the extrapolated z.
#pragma once

#include <vector>

#include "bqpgap/control.hpp"
#include "engines/cycles/embedding.hpp"
#include "engines/cycles/relaxation.hpp"

namespace bqpgap::cycles {

/// Moves the vectors, z and the multipliers towards an optimal pair, and returns the cost.
double primal_dual_steps(Relaxation& lp, Embedding& vectors, int count, Control& control);

/// The diagonal d with which the matrix of the reduced costs, plus diag(d), is nearly semidefinite.
std::vector<double> fit_diagonal(const Relaxation& lp, Embedding vectors, Control& control);

}  // namespace bqpgap::cycles
