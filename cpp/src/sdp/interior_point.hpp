// A primal-dual interior-point method for
//
//     minimise <C, X>   with   X semidefinite,   diag(X) = 1,   diag(P'XR) <= 0,
//
// and for its dual: maximise -sum(y) with mu >= 0 and Z = C + A*(y, mu) semidefinite. A* is in
// constraint_map.hpp.
#pragma once

#include <vector>

#include "bqpgap/control.hpp"
#include "bqpgap/matrix.hpp"
#include "sdp/constraint_map.hpp"

namespace bqpgap {

/// Up to here each step between two polls takes about 0.1 s or less.
inline constexpr int largest_interior_order = 1200;

struct InteriorGoal {
    double absolute_gap = 0;   ///< With 0, it goes about as far as rounding allows.
    double cutoff = infinity;  ///< It also ends once -sum(y) passes this.
};

/// A point strictly inside both cones.
struct InteriorStart {
    Matrix X;
    std::vector<double> multipliers;
};

struct InteriorSolution {
    std::vector<double> multipliers;      ///< The diagonal of Z, which is y if there are no rows.
    std::vector<double> row_multipliers;  ///< mu.
    Matrix X;
    bool finished = false;  ///< False when `control` stopped it.
    int iterations = 0;
};

/// C has a zero diagonal, and the columns of P and R have lengths near 1. The dual point is always
/// feasible, up to rounding. Where rounding ends the progress, the last good iterate is returned.
/// A `start` that is empty or not inside the cones is ignored.
InteriorSolution solve_interior(Matrix C, const ProductRows& rows, const InteriorGoal& goal,
                                Control& control, InteriorStart start = {});

}  // namespace bqpgap
