#pragma once

#include <vector>

#include "bqpgap/control.hpp"
#include "bqpgap/problem.hpp"

namespace bqpgap {

/// Estimates of the m for which f + Σ m_r (a_r'x - b_r) has the best SDP bound, without making f
/// any denser. Those of inequalities are not negative, and all are 0 if `control` stops the work.
/// The rows have lengths near 1, and `scale` is about the norm of the objective.
std::vector<double> estimate_row_multipliers(const Problem& problem,
                                             const std::vector<const Constraint*>& rows,
                                             double scale, Control& control);

}  // namespace bqpgap
