#pragma once

#include <optional>

#include "bqpgap/control.hpp"
#include "bqpgap/problem.hpp"

namespace bqpgap {

/// An unconstrained problem in the same variables that is nowhere above f on the feasible points,
/// and whose SDP bound is near that of the constrained relaxation. Nothing, if the constraints are
/// proven to have no solution.
std::optional<Problem> relax_constraints(const Problem& problem, Control& control);

}  // namespace bqpgap
