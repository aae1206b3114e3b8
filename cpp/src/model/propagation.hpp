#pragma once

#include "bqpgap/control.hpp"
#include "bqpgap/problem.hpp"

namespace bqpgap {

/// Adds to `partial` the values that single constraints force, until there are no more or `control`
/// stops it. Every feasible completion has them. False if there is no feasible completion.
bool propagate(const Problem& problem, Point& partial, Control& control);

}  // namespace bqpgap
