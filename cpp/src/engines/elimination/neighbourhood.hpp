// Better points on a graph that is too wide: fix all but a narrow induced subgraph, and solve that
// exactly (Hamze and de Freitas, "From fields to trees"; Selby, "Efficient subgraph-based sampling
// of Ising-type models with frustration"). Nothing here proves anything.
#pragma once

#include <optional>

#include "engines/elimination/orders.hpp"

namespace bqpgap::elimination {

/// The vertices of a random induced subgraph, in an order whose frontier is at most `width`. It has
/// most of a sparse graph, and never the last vertex, which `graph` has isolated.
Order narrow_subgraph(const Graph& graph, int width, Random& random);

/// The best flips of the vertices of `free`, with ties broken at random. Nothing if it is stopped.
std::optional<Flips> best_flips(const Graph& graph, const Weights& weights, int lane_bytes,
                                const Order& free, Random& random, Control& control, double& cost);

}  // namespace bqpgap::elimination
