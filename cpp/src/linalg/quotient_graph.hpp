#pragma once

#include <cstdint>
#include <vector>

#include "linalg/sparse.hpp"

namespace bqpgap {

/// The graph that is left after some pivots. Each pivot joins its neighbours in a clique, which is
/// kept as a list of members and not as edges, so the graph never grows.
class QuotientGraph {
public:
    /// The graph of A without the vertices `left_out`, of which there are few.
    QuotientGraph(const SparseSymmetric& A, const std::vector<int>& left_out);

    int size() const { return size_; }
    int lowest_vertex();
    int lowest_degree() { return vertices_[lowest_vertex()].degree; }

    /// Removes `pivot`, and returns the neighbours that it had.
    const std::vector<int>& eliminate(int pivot);
    /// The list entries that the eliminations have read.
    std::int64_t work() const { return work_; }

private:
    struct Vertex {
        std::vector<int> neighbours, cliques;
        int degree = -1;
        int seen_by = -1;
    };
    struct Clique {
        std::vector<int> members;
        int outside = 0;  ///< The members that are not in the clique of the pivot `seen_by`.
        int seen_by = -1;
    };

    const std::vector<int>& merge_cliques(int pivot);
    void update_degree(int i, int pivot);
    void set_degree(int i, int degree);

    std::vector<Vertex> vertices_;
    std::vector<Clique> cliques_;  ///< By the pivot that made them.
    /// A vertex stays in the lists of its earlier degrees, and is dropped when it is met there.
    std::vector<std::vector<int>> by_degree_;
    int size_;
    int lowest_ = 0;  ///< No degree is below this.
    std::int64_t work_ = 0;
};

}  // namespace bqpgap
