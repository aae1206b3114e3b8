#pragma once

#include <memory>
#include <optional>
#include <unordered_map>
#include <vector>

#include "bqpgap/control.hpp"
#include "bqpgap/problem.hpp"
#include "model/exact.hpp"

namespace bqpgap {

/// A problem as constant + sum of w_uv y_u y_v over the edges of a graph that can be edited,
/// without any rounding. The linear terms are edges to one more vertex, the root, so y and -y have
/// the same value, that of x = y * y_root.
class ReductionGraph {
public:
    struct Edge {
        int to = 0;
        int twin = 0;  ///< Its place among the edges of `to`.
        int term = 0;  ///< The place of its weight, which it shares with its twin.
    };

    /// Nothing, if `control` stops the work.
    static std::optional<ReductionGraph> of(const Problem& problem, Control& control);

    int size() const { return static_cast<int>(edges_.size()); }
    /// Whether v is the root or a copy of it. A component has at most one.
    bool is_root(int v) const { return roots_[v]; }
    const std::vector<Edge>& edges(int v) const { return edges_[v]; }
    int degree(int v) const { return static_cast<int>(edges_[v].size()); }
    /// Never 0. A detached edge keeps its weight.
    const Exact& weight(const Edge& edge) const { return weights_[edge.term]; }
    const Exact& constant() const { return constant_; }

    /// Adds weight * y_u * y_v. The vertices may be equal, and an edge that cancels is removed.
    void add(int u, int v, Exact weight);
    /// Removes the edges of v and returns them.
    std::vector<Edge> detach(int v);
    /// A new vertex, which takes over the edges between v and `members`.
    int copy_vertex(int v, const std::vector<int>& members);

private:
    static constexpr int absent = -1;

    /// The place of v among the edges of u.
    int find(int u, int v);
    void link(int u, int v, int term);
    void unlink(int u, int place);
    void remove_half(int u, int place);

    std::vector<std::vector<Edge>> edges_;
    std::vector<Exact> weights_;
    std::vector<bool> roots_;
    /// The places by neighbour, made only for the vertices of high degree that are searched.
    std::vector<std::unique_ptr<std::unordered_map<int, int>>> places_;
    Exact constant_;
};

}  // namespace bqpgap
