// A problem as a graph with whole weights. The constant 1 is its last vertex, so every term is an
// edge, and flipping all vertices changes no value.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bqpgap/problem.hpp"
#include "engines/elimination/kernels/blocks.hpp"

namespace bqpgap::elimination {

/// Each edge is listed at both ends. The arcs of v are those from starts[v] to starts[v + 1].
struct Graph {
    std::vector<int> starts = {0};
    std::vector<int> heads;

    int size() const { return static_cast<int>(starts.size()) - 1; }
    int degree(int v) const { return starts[v + 1] - starts[v]; }
    std::span<const int> neighbours(int v) const {
        return {heads.data() + starts[v], heads.data() + starts[v + 1]};
    }
};

/// The vertices in the order of their elimination.
using Order = std::vector<int>;
/// 1 for each vertex that differs from a reference point.
using Flips = std::vector<std::uint8_t>;

/// f(flipped point) - f(reference) is `unit` times the weight of the edges with one end flipped.
struct Weights {
    std::vector<Wide> of_arc;
    double unit = 1;  ///< Right to one rounding.
    /// In units, by how much the difference of two values of f can be off. 0 if nothing is rounded.
    Wide margin = 0;
};

struct WeightedGraph {
    Graph graph;
    Weights weights;
};

/// Of the exact terms, with `reference` as its point. It rounds only if they span over 120 bits.
WeightedGraph weighted_graph(const Problem& problem, const Point& reference);
/// Moves the reference to the flipped point.
void move_reference(const Graph& graph, const Flips& flips, Weights& weights);
Point flipped(Point reference, const Flips& flips);
/// The weight of the edges with one end flipped.
Wide cut_weight(const Graph& graph, const Weights& weights, const Flips& flips);

/// The narrowest lanes that hold the weight at each vertex but `last`, which is never compared.
int lane_bytes_for(const Graph& graph, const Weights& weights, int last);
/// Coarser weights that fit such lanes.
Weights rounded_to(int lane_bytes, const Graph& graph, Weights weights, int last);

/// The largest least degree of a subgraph of the variables. No order is narrower.
int degeneracy(const Problem& problem);

inline Wide magnitude_of(Wide value) { return value < 0 ? -value : value; }

}  // namespace bqpgap::elimination
