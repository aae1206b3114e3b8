#pragma once

#include <optional>

#include "bqpgap/control.hpp"
#include "bqpgap/matrix.hpp"
#include "engines/triangular/look_ahead.hpp"

namespace bqpgap {

/// About what a look-ahead adds to a plan for n variables, in nominal nanoseconds.
double look_ahead_cost(int n);

/// Chooses the order and the weights for a search of y'My < radius. Adds its nominal cost to
/// `spent`. Nothing, if M is not positive definite or `control` stops it.
std::optional<LookAheadPlan> plan_look_ahead(const Matrix& M, double radius, double& spent,
                                             Control& control);

}  // namespace bqpgap
