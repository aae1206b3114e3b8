#pragma once

#include <compare>
#include <span>
#include <vector>

#include "bqpgap/problem.hpp"
#include "engines/cycles/arc.hpp"

namespace bqpgap::cycles {

/// Its variable is z = y_u y_v, where y = (x, 1) and u < v.
struct Edge {
    int u, v;

    auto operator<=>(const Edge&) const = default;
};

/// A problem as f = constant + sum of weight_e z_e. The last vertex stands for the constant 1.
class Graph {
public:
    /// Those of the `extra` edges that the problem lacks get the weight 0.
    explicit Graph(const Problem& problem, std::vector<Edge> extra = {});

    int vertex_count() const { return static_cast<int>(starts_.size()) - 1; }
    int edge_count() const { return static_cast<int>(edges_.size()); }
    Edge edge(int e) const { return edges_[e]; }
    /// In rising order of their heads.
    std::span<const Arc> arcs(int v) const {
        return {arcs_.data() + starts_[v], arcs_.data() + starts_[v + 1]};
    }
    /// The index of the edge between two vertices, or -1.
    int find(int u, int v) const;

    const std::vector<double>& weights() const { return weights_; }
    /// The mean absolute weight, and 1 if all are 0.
    double scale() const;
    double constant() const { return constant_; }
    /// As in Problem.
    double uncertainty() const { return uncertainty_; }

private:
    std::vector<Edge> edges_;
    std::vector<double> weights_;
    std::vector<int> starts_;
    std::vector<Arc> arcs_;
    double constant_, uncertainty_;
};

}  // namespace bqpgap::cycles
