// Better points on a graph that is too wide: fix all but a narrow induced subgraph, and solve that
// exactly (Hamze and de Freitas, "From fields to trees"; Selby, "Efficient subgraph-based sampling
// of Ising-type models with frustration"). Nothing here proves anything.
#pragma once

#include "engines/elimination/orders.hpp"

namespace bqpgap::elimination {

/// Flips of weight 0 or less. It solves random subgraphs, with ties broken at random, until one
/// gains nothing.
Flips descend(const Graph& graph, Weights weights, Random& random, Control& control, double& cost);

}  // namespace bqpgap::elimination
