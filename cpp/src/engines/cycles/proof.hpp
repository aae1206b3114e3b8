// The bound that any multipliers prove (Neumaier and Shcherbina, "Safe bounds in linear and
// mixed-integer linear programming").
//
// Every cut z meets Az <= b. So for y >= 0 and the reduced costs r = weights + A'y,
//     f(z) >= constant - b'y + r'z = constant - b'y - |r|_1 + 2 * sum of |r_e| where r_e z_e > 0.
// That is all the proving there is in this engine. Nothing rests on how y was found.
#pragma once

#include <vector>

#include "engines/cycles/relaxation.hpp"

namespace bqpgap::cycles {

struct Proof {
    /// At most the exact f at every point of the subproblem.
    double bound;
    /// Each is right to one rounding.
    std::vector<double> reduced_costs;
    /// Those that it used: the rows' own, rounded down.
    std::vector<double> multipliers;

    /// Values of edges, with no cycle among them, that every point below `cutoff` has.
    std::vector<Entry> fixings(const Graph& graph, double cutoff) const;
};

/// A multiplier that is negative, not a number or absurdly large counts as 0.
Proof prove(const Relaxation& lp);

}  // namespace bqpgap::cycles
