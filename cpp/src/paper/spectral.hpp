// The spectral bounds of Ben-Ameur and Neto, as lower bounds of a problem with c = 0.
//
// With t the eigenvalue after the first k and W as in level.hpp, |W'x|^2 is the sum over i <= k of
// (ξ_{i+1} - ξ_i) |U_i'x|^2, where U_i holds the first i eigenvectors. Maximising each term apart
// gives ν3 cut off at k, since the maximum of |U_i'x|^2 is n - d_i^2. For k = 1 that is ν2.
#pragma once

#include <vector>

#include "bqpgap/control.hpp"
#include "bqpgap/problem.hpp"

namespace bqpgap {

/// Every bound is proven, and nu1 <= nu2 <= nu4 <= nu3.
struct SpectralBounds {
    double nu1 = 0, nu2 = 0, nu3 = 0, nu4 = 0;
    int nullity = 0;
    std::vector<double> distances;  ///< d_1 to d_depth.
    bool exact = true;              ///< Otherwise the time ran out, and those are under-estimates.
};

/// For a problem with c = 0 and no constraints, and `depth` from 0 to its size.
SpectralBounds spectral_bounds(const Problem& problem, int depth, Control& control);

}  // namespace bqpgap
