#include "linalg/quotient_graph.hpp"

#include <algorithm>
#include <utility>

namespace bqpgap {

QuotientGraph::QuotientGraph(const SparseSymmetric& A, const std::vector<int>& left_out)
    : vertices_(A.order()),
      cliques_(A.order()),
      by_degree_(A.order()),
      size_(A.order() - static_cast<int>(left_out.size())) {
    const auto is_left_out = [&](int i) { return std::ranges::count(left_out, i) != 0; };
    for (int i = 0; i < A.order(); ++i) {
        if (is_left_out(i)) continue;
        std::vector<int>& neighbours = vertices_[i].neighbours;
        neighbours.assign(A.neighbours(i).begin(), A.neighbours(i).end());
        if (!left_out.empty()) std::erase_if(neighbours, is_left_out);
        set_degree(i, static_cast<int>(neighbours.size()));
    }
}

int QuotientGraph::lowest_vertex() {
    for (;; ++lowest_)
        for (std::vector<int>& list = by_degree_[lowest_]; !list.empty(); list.pop_back())
            if (vertices_[list.back()].degree == lowest_) return list.back();
}

const std::vector<int>& QuotientGraph::eliminate(int pivot) {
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

const std::vector<int>& QuotientGraph::merge_cliques(int pivot) {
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
void QuotientGraph::update_degree(int i, int pivot) {
    Vertex& vertex = vertices_[i];
    work_ += 1 + std::ssize(vertex.neighbours) + std::ssize(vertex.cliques);
    std::erase_if(vertex.neighbours, [&](int j) { return vertices_[j].seen_by == pivot; });
    std::erase_if(vertex.cliques, [&](int c) { return cliques_[c].outside <= 0; });
    std::size_t degree = vertex.neighbours.size() + cliques_[pivot].members.size() - 1;
    for (const int c : vertex.cliques) degree += cliques_[c].outside;
    vertex.cliques.push_back(pivot);
    set_degree(i, static_cast<int>(std::min<std::size_t>(degree, size_ - 1)));
}

void QuotientGraph::set_degree(int i, int degree) {
    if (std::exchange(vertices_[i].degree, degree) != degree) by_degree_[degree].push_back(i);
    lowest_ = std::min(lowest_, degree);
}

}  // namespace bqpgap
