#pragma once

#include <memory>
#include <unordered_map>
#include <vector>

#include "bqpgap/problem.hpp"

namespace bqpgap {

/// A problem as constant + sum of w_uv y_u y_v over the edges of a graph that can be edited. The
/// linear terms are edges to one more vertex, the root, so y and -y have the same value, that of
/// x = y * y_root.
class ReductionGraph {
public:
    struct Edge {
        int to = 0;
        int twin = 0;  ///< Its place among the edges of `to`.
        double weight = 0;
    };

    explicit ReductionGraph(const Problem& problem);

    int root() const { return static_cast<int>(edges_.size()) - 1; }
    const std::vector<Edge>& edges(int v) const { return edges_[v]; }
    int degree(int v) const { return static_cast<int>(edges_[v].size()); }
    bool adjacent(int u, int v) { return find(u, v) != absent; }

    /// Adds weight * y_u * y_v. The vertices may be equal, and an edge that cancels is removed.
    void add(int u, int v, double weight);
    /// Removes the edges of v and returns them.
    std::vector<Edge> detach(int v);
    void add_error(double error);

    double constant() const { return constant_.value(); }
    /// At least the total that rounding has changed any value by.
    double error() const;

    /// The vertices of each maximal subgraph without a cut vertex. A block shares no vertex with
    /// those before it, except perhaps its last.
    std::vector<std::vector<int>> blocks() const;

private:
    static constexpr int absent = -1;

    /// The place of v among the edges of u.
    int find(int u, int v);
    void remove_half(int u, int place);

    std::vector<std::vector<Edge>> edges_;
    /// The places by neighbour, made only for the vertices of high degree that are searched.
    std::vector<std::unique_ptr<std::unordered_map<int, int>>> places_;
    Sum constant_;
    double error_ = 0;
};

}  // namespace bqpgap
