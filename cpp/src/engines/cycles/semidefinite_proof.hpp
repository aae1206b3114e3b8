// The bound of proof.hpp, with the semidefinite relaxation in the place of the box.
//
// That proof shows f >= bound + |r|_1 + r'z. With R the symmetric matrix of the reduced costs r and
// any diagonal d, 2r'z = y'(R + diag(d))y - sum(d) >= (vertices) * (least eigenvalue) - sum(d).
#pragma once

#include <span>
#include <vector>

#include "bqpgap/control.hpp"
#include "engines/cycles/relaxation.hpp"

namespace bqpgap::cycles {

struct SemidefiniteProof {
    /// At most the exact f at every point of the subproblem.
    double bound;
    /// Infinity if the factorisation is too large, in which case the bound is that of the box.
    double cost;
    /// A diagonal with which R is semidefinite. Empty if there was no factorisation.
    std::vector<double> diagonal = {};
};

/// `diagonal` has a finite number for each vertex.
SemidefiniteProof prove_semidefinite(const Relaxation& lp, std::span<const double> diagonal,
                                     Control& control);

}  // namespace bqpgap::cycles
