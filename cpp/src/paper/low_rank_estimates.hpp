// Proven upper bounds on a low-rank form that need no search.
#pragma once

#include "bqpgap/control.hpp"
#include "paper/principal_form.hpp"

namespace bqpgap {

/// The maximum over the ball of radius sqrt(n). It gives the paper's δ1.
double sphere_bound(const PrincipalForm& principal);

/// The bound over [-1, 1]^n that a point of the cube proves. It equals F(x) if x is best there.
double corner_bound(const PrincipalForm& principal, const Point& x);

/// The bound over [-1, 1]^n, from at most `iterations` steps towards the best dual point. It gives
/// the paper's δ2, and is finished if it converged. `best` is given the nearest corner.
UpperBound box_bound(const PrincipalForm& principal, int iterations, BestPoint& best,
                     Control& control);

}  // namespace bqpgap
