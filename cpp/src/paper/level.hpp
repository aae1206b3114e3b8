// The bound at level k, for any multipliers. docs/bound.md has the argument in full.
//
// Take any d, W and x0, and let M = Q + diag(d) + WW' with M + eI semidefinite. On the cube,
//
//     f(x) - constant = x'Mx + 2c'x - sum(d) - |W'x|^2,
//
// and (x - x0)'(M + eI)(x - x0) >= 0 turns that into
//
//     f(x) - constant >= -sum(d) - x0'Mx0 - e |x - x0|^2 - (|W'x|^2 + 2a'x),   a = -(Mx0 + c).
//
// Only e, the maximum of the bracket and the rounding need proof. The eigenpairs merely make the
// choice a good one: t is eigenvalue k + 1, d = λ - t, and W lifts the first k eigenvalues to t.
#pragma once

#include <span>

#include "bqpgap/control.hpp"
#include "bqpgap/low_rank.hpp"
#include "bqpgap/problem.hpp"
#include "paper/spectrum.hpp"

namespace bqpgap {

struct LevelBound {
    /// Proven, with the constant and the uncertainty in it. Minus infinity if nothing was proven.
    double bound = -infinity;
    /// Where the bound is reached: at the nullity, the cube point nearest to C. It may be empty.
    Point x;
    /// From the cube to x0 + the span of the first k eigenvectors, or an under-estimate of that.
    /// It has this meaning only if their eigenvalues are zeros.
    double distance = 0;
    /// Whether the Control cut the work short.
    bool stopped = false;
};

/// Constraints are ignored. `multipliers` are for the Q with a zero diagonal, `spectrum` is theirs,
/// and `level` is less than the number of its values.
LevelBound level_bound(const Problem& problem, std::span<const double> multipliers,
                       const Spectrum& spectrum, int level, Method method, Control& control);

}  // namespace bqpgap
