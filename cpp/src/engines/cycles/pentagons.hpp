// Five signs never add up to 0, so (Σ b_i y_i)² >= 1 for any signs b on five vertices. That is the
// pentagonal inequality, -Σ_{i<j} b_i b_j z_ij <= 2 (Deza and Laurent). Triangles do not imply it.
#pragma once

#include <array>
#include <vector>

#include "bqpgap/control.hpp"
#include "engines/cycles/embedding.hpp"
#include "engines/cycles/relaxation.hpp"

namespace bqpgap::cycles {

struct Pentagon {
    std::array<int, 5> vertices;
    std::array<int, 5> signs;
};

/// Violated ones among a vertex and its neighbours, found by local search. Adds its cost to `cost`.
std::vector<Pentagon> violated_pentagons(const Graph& graph, const Embedding& vectors, int round,
                                         double& cost, Control& control);

/// Appends the ten edges that it needs.
void list_edges(const Pentagon& pentagon, std::vector<Edge>& edges);
/// The graph of `lp` must have those edges.
void add_row(const Pentagon& pentagon, Relaxation& lp);

}  // namespace bqpgap::cycles
