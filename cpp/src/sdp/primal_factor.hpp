#pragma once

#include "bqpgap/control.hpp"
#include "bqpgap/matrix.hpp"
#include "bqpgap/problem.hpp"

namespace bqpgap {

/// A thin V with unit rows and VV' near X, which is semidefinite with a unit diagonal. It is empty
/// if `control` stops the work on a large X.
Matrix primal_factor(const Matrix& X, Control& control);

/// The objective at the `Relaxation::factor` V, which no bound from the SDP passes, but for
/// rounding. Infinity if V is empty, or if `control` stops it.
double primal_value(const Problem& problem, const Matrix& V, Control& control);

}  // namespace bqpgap
