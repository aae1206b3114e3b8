// Planes in general position that serve the maximum of f(x) = |W'x|^2 + 2a'x as well as the true
// ones, however nearly degenerate those are.
//
// Let x maximise f, and z = W'x. No flip gains, so x_i (a_i + W_i z) >= |W_i|^2: the best cell is
// wide. If plane i is replaced by one whose value at z differs by at most e_i, then sign i stays
// wherever e_i < |W_i|^2. A cell y of the new planes that touches z has
//     f(y) >= 2 y'(a + Wz) - |z|^2 >= f(x) - 4 * (the sum of e_i over the signs that may change).
// So each plane is snapped to as coarse a grid as keeps its sign, which merges near-repeats, and
// then moved at random, which breaks every other near-coincidence by far more than rounding errors.
#pragma once

#include <span>
#include <vector>

#include "bqpgap/matrix.hpp"
#include "runtime/stop_poller.hpp"

namespace bqpgap::arrangement {

struct PerturbedPlanes {
    struct Place {
        int plane = -1;  ///< Or -1 for a negligible row of W, which takes the sign of a_i.
        int orientation = 1;
    };

    Matrix normals;
    std::vector<double> offsets;  ///< All 0 if a is.
    std::vector<Place> places;    ///< For each row of W.
    /// The best cell is within this of the maximum, even when it is chosen without regard to the
    /// rows that have no plane.
    double loss = 0;
};

/// The largest entry of W and a should be near 1. `reach` is at least |W'x| all over the cube.
PerturbedPlanes perturb_planes(const Matrix& W, std::span<const double> a, double reach,
                               StopPoller& poller);

}  // namespace bqpgap::arrangement
