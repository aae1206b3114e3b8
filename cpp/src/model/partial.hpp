// Partial assignments, and the one that breaks the symmetry between x and -x.
#pragma once

#include "bqpgap/problem.hpp"

namespace bqpgap {

/// `partial` with its free variables taken from `rest`, in order.
Point complete(Point partial, const Point& rest);
/// The entries of `x` at the free variables of `partial`.
Point free_part(const Point& partial, const Point& x);

/// The variable with the largest sum of squared coefficients.
int heaviest_variable(const Problem& problem);

/// Fixes the heaviest variable if x and -x are always equally good, and else nothing.
Point break_symmetry(const Problem& problem);
/// Whichever of x and -x agrees with the result of `break_symmetry`.
Point align(const Point& anchor, Point x);
Point negated(Point x);

}  // namespace bqpgap
