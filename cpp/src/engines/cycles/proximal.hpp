// The proximal point method for the LP, with Hildreth's coordinate ascent for its steps.
//
// A step minimises weights'z + |z - centre|^2 / (2 step) over the box and the rows. For multipliers
// y its minimiser is z = clamp(centre - step * (weights + A'y)), and each y_r in turn moves by the
// violation of its row over the curvature. A sweep costs two passes over A and no factorisation,
// and any y is a start, so rows and branches come and go for free.
//
// Each thread sweeps the rows of one region. An edge that k of them share has k copies, which each
// move k times as far and are averaged after the step. By convexity that is an ascent too.
#pragma once

#include "bqpgap/control.hpp"
#include "engines/cycles/relaxation.hpp"
#include "runtime/team.hpp"

namespace bqpgap::cycles {

/// Moves z and the multipliers towards an optimal pair, and returns the cost. A longer `step`, in
/// units of 1 / weight, favours the multipliers, and a shorter one the feasibility of z.
double proximal_steps(Relaxation& lp, double step, int count, Team& team, Control& control);

}  // namespace bqpgap::cycles
