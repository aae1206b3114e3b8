// New points from old ones (Houdayer and Martin, "Renormalization for discrete optimization").
#pragma once

#include <span>

#include "engines/elimination/orders.hpp"

namespace bqpgap::elimination {

/// A local minimum, by a short run of simulated annealing from a random point.
Flips annealed_point(const Graph& graph, const Weights& weights, Random& random, Control& control,
                     double& cost);

/// A point that is no worse than any of these. The edges on which they all agree are contracted,
/// and large neighbourhoods of the small graph that is left move whole clusters at once.
Flips recombine(const Graph& graph, const Weights& weights, std::span<const Flips> points,
                Random& random, Control& control, double& cost);

}  // namespace bqpgap::elimination
