#pragma once

#include "bqpgap/control.hpp"
#include "engines/cycles/embedding.hpp"
#include "engines/cycles/relaxation.hpp"

namespace bqpgap::cycles {

/// Adds violated triangles of which the graph has two sides, and the third as an edge of weight 0.
/// So the graph fills in where that pays. From some `round` on, pentagons are added too. Drops the
/// rows and extra edges that are out of use, sets z from the vectors, and returns the cost.
double separate_triangles(Relaxation& lp, const Problem& rest, const Embedding& vectors, int round,
                          Control& control);

}  // namespace bqpgap::cycles
