// An order of the vertices in which every prefix is a compact patch of the graph.
#pragma once

#include <vector>

#include "engines/cycles/relaxation.hpp"

namespace bqpgap::cycles {

/// The patch starts as far from `opposite` as it can, which in a lattice is a corner. It then takes
/// the vertex with the largest share of its weights and multipliers in the patch. Hubs, as the
/// constant often is, come before all that, since they hide the shape of the graph.
std::vector<int> growth_order(const Relaxation& lp, int opposite);

}  // namespace bqpgap::cycles
