#pragma once

#include <span>

#include "bqpgap/control.hpp"
#include "bqpgap/problem.hpp"
#include "linalg/dense.hpp"

namespace bqpgap {

/// Estimates of the `count` lowest eigenpairs of Q + diag(multipliers), from sparse products alone.
/// There are none if `control` stops the work. `count` is well below the size of the problem.
Eigenpairs lowest_eigenpairs(const Problem& problem, std::span<const double> multipliers, int count,
                             Control& control);

}  // namespace bqpgap
