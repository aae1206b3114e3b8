#pragma once

#include "bqpgap/control.hpp"
#include "bqpgap/problem.hpp"

namespace bqpgap {

/// Moves x greedily towards the linear constraints, with no regard to the objective. It need not
/// reach them. With few rows it makes its first pass whatever `control` says.
void repair(const Problem& problem, Point& x, Control& control);

}  // namespace bqpgap
