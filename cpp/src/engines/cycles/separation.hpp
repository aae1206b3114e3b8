// Finds violated cycle inequalities by shortest paths.
//
// Give an edge with the sign s the length 1 - s z_e. An inequality is violated if its cycle, whose
// signs have the product -1, is shorter than 2. The shortest such cycle is made of one edge and two
// paths, each shorter than 1, of the shortest-path tree from any of its vertices. So one search
// that carries the signs along does the work of a search in the doubled graph, and every edge that
// closes a cycle is a candidate.
#pragma once

#include "bqpgap/control.hpp"
#include "engines/cycles/relaxation.hpp"
#include "runtime/team.hpp"

namespace bqpgap::cycles {

struct Separated {
    int rows = 0;
    double cost = 0;
};

/// Adds violated rows to `lp`. `round` varies the order of the searches. Each thread looks for the
/// cycles that close in one region.
Separated separate(Relaxation& lp, int round, Team& team, Control& control);

}  // namespace bqpgap::cycles
