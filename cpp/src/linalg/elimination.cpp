#include "linalg/elimination.hpp"

#include <algorithm>
#include <utility>

#include "linalg/tridiagonal.hpp"

namespace bqpgap {
namespace {

/// Below this, a dense factorisation costs less than the search for an order.
constexpr int smallest_sparse_order = 400;
/// A dense column runs about 64 times as fast for each entry of its update, and the size of the
/// update is the square of the column's length.
constexpr int dense_advantage = 8;
/// Once every degree is past this, most of the vertices that are left end in the tail.
constexpr int crowded_degree = 64;
constexpr double memory_limit = 3.0 * (1 << 30);

/// The graph that is left after some pivots. Each pivot joins its neighbours in a clique, which is
/// kept as a list of members and not as edges, so the graph never grows.
class QuotientGraph {
public:
    explicit QuotientGraph(const SparseSymmetric& A)
        : vertices_(A.order()), cliques_(A.order()), by_degree_(A.order()), size_(A.order()) {
        for (int i = 0; i < A.order(); ++i) {
            const auto row = A.neighbours(i);
            vertices_[i].neighbours.assign(row.begin(), row.end());
            set_degree(i, static_cast<int>(row.size()));
        }
    }

    int size() const { return size_; }
    int lowest_degree() { return vertices_[lowest_vertex()].degree; }

    int lowest_vertex() {
        for (;; ++lowest_)
            for (std::vector<int>& list = by_degree_[lowest_]; !list.empty(); list.pop_back())
                if (vertices_[list.back()].degree == lowest_) return list.back();
    }

    /// Removes `pivot`, and returns the neighbours that it had.
    const std::vector<int>& eliminate(int pivot) {
        vertices_[pivot].degree = -1;
        --size_;
        const std::vector<int>& members = merge_cliques(pivot);
        for (const int i : members)
            for (const int c : vertices_[i].cliques) {
                Clique& clique = cliques_[c];
                if (std::exchange(clique.seen_by, pivot) != pivot)
                    clique.outside = static_cast<int>(clique.members.size());
                --clique.outside;
            }
        for (const int i : members) update_degree(i, pivot);
        return members;
    }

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

    const std::vector<int>& merge_cliques(int pivot) {
        std::vector<int>& members = cliques_[pivot].members;
        const auto absorb = [&](std::vector<int> others) {
            for (const int i : others)
                if (std::exchange(vertices_[i].seen_by, pivot) != pivot) members.push_back(i);
        };
        vertices_[pivot].seen_by = pivot;
        absorb(std::move(vertices_[pivot].neighbours));
        for (const int c : vertices_[pivot].cliques) absorb(std::move(cliques_[c].members));
        return members;
    }

    /// Counts a neighbour twice if two older cliques hold it, so the degree is an upper bound.
    void update_degree(int i, int pivot) {
        Vertex& vertex = vertices_[i];
        std::erase_if(vertex.neighbours, [&](int j) { return vertices_[j].seen_by == pivot; });
        std::erase_if(vertex.cliques, [&](int c) { return cliques_[c].outside <= 0; });
        std::size_t degree = vertex.neighbours.size() + cliques_[pivot].members.size() - 1;
        for (const int c : vertex.cliques) degree += cliques_[c].outside;
        vertex.cliques.push_back(pivot);
        set_degree(i, static_cast<int>(std::min<std::size_t>(degree, size_ - 1)));
    }

    void set_degree(int i, int degree) {
        if (std::exchange(vertices_[i].degree, degree) != degree) by_degree_[degree].push_back(i);
        lowest_ = std::min(lowest_, degree);
    }

    std::vector<Vertex> vertices_;
    std::vector<Clique> cliques_;  ///< By the pivot that made them.
    /// A vertex stays in the lists of its earlier degrees, and is dropped when it is met there.
    std::vector<std::vector<int>> by_degree_;
    int size_;
    int lowest_ = 0;  ///< No degree is below this.
};

double bytes(std::size_t entries, double tail) {
    return static_cast<double>(entries) * (sizeof(int) + sizeof(double)) +
           tail * tail * sizeof(double);
}

}  // namespace

std::optional<Elimination> plan_elimination(const SparseSymmetric& A, double largest_tail,
                                            Control& control) {
    const int n = A.order();
    Elimination plan;
    const auto fits = [&](double tail) {
        return n <= largest_direct_order ||
               (tail <= largest_tail && bytes(plan.rows.size(), tail) <= memory_limit);
    };
    std::vector<int> position(n, -1);
    const auto place = [&](int i) {
        position[i] = static_cast<int>(plan.order.size());
        plan.order.push_back(i);
    };
    if (n >= smallest_sparse_order) {
        QuotientGraph graph(A);
        while (graph.lowest_degree() < graph.size() / dense_advantage) {
            const int least_tail = graph.lowest_degree() > crowded_degree ? graph.size() / 2 : 0;
            if (!fits(least_tail)) return std::nullopt;
            if (n > largest_direct_order && control.should_stop()) return std::nullopt;
            place(graph.lowest_vertex());
            const std::vector<int>& column = graph.eliminate(plan.order.back());
            plan.rows.insert(plan.rows.end(), column.begin(), column.end());
            plan.starts.push_back(plan.rows.size());
        }
    }
    for (int i = 0; i < n; ++i)
        if (position[i] < 0) place(i);
    if (!fits(plan.tail())) return std::nullopt;

    for (int& row : plan.rows) row = position[row];
    for (int j = 0; j < plan.sparse_columns(); ++j)
        std::sort(plan.rows.data() + plan.starts[j], plan.rows.data() + plan.starts[j + 1]);
    return plan;
}

}  // namespace bqpgap
