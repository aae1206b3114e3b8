// The relaxation with X = VV' for a thin V, by over-relaxed coordinate descent on the rows of V.
#pragma once

#include <vector>

#include "bqpgap/control.hpp"
#include "bqpgap/matrix.hpp"
#include "linalg/sparse.hpp"

namespace bqpgap {

struct LowRankSolution {
    /// y with (C + diag(y))V near 0. They sum to about -trace(V'CV), and prove nothing yet.
    std::vector<double> multipliers;
    Matrix factor;  ///< V, with unit rows.
    bool converged = false;
    int sweeps = 0;
};

/// Minimises trace(V'CV). It gives up once it has done `work_limit` multiplications, or sooner if
/// `persist` is false and it is too slow to converge within those.
LowRankSolution descend_low_rank(const SparseSymmetric& C, double work_limit, bool persist,
                                 Control& control);

}  // namespace bqpgap
