#include "engines/cycles/graph.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace bqpgap::cycles {
namespace {

template <class Visit>
void for_each_edge(const Problem& problem, Visit visit) {
    for (int i = 0; i < problem.size(); ++i) {
        const auto neighbours = problem.neighbours(i);
        for (std::size_t k = 0; k < neighbours.size(); ++k)
            if (neighbours[k] > i) visit(Edge{i, neighbours[k]}, 2 * problem.couplings(i)[k]);
        if (problem.linear()[i] != 0) visit(Edge{i, problem.size()}, 2 * problem.linear()[i]);
    }
}

}  // namespace

Graph::Graph(const Problem& problem, std::vector<Edge> extra)
    : edges_(std::move(extra)),
      starts_(problem.size() + 2),
      constant_(problem.constant()),
      uncertainty_(problem.uncertainty()) {
    std::ranges::sort(edges_);
    const auto extra_count = std::ssize(edges_);
    for_each_edge(problem, [&](Edge edge, double) { edges_.push_back(edge); });
    std::inplace_merge(edges_.begin(), edges_.begin() + extra_count, edges_.end());
    edges_.erase(std::unique(edges_.begin(), edges_.end()), edges_.end());

    weights_.resize(edges_.size());
    int position = 0;
    for_each_edge(problem, [&](Edge edge, double weight) {
        while (edges_[position] != edge) ++position;
        weights_[position] = weight;
    });

    for (const auto [u, v] : edges_) ++starts_[u + 1], ++starts_[v + 1];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    arcs_.resize(2 * edges_.size());
    std::vector<int> next = starts_;
    for (int e = 0; e < edge_count(); ++e) {
        const auto [u, v] = edges_[e];
        arcs_[next[u]++] = {v, e};
        arcs_[next[v]++] = {u, e};
    }
}

double Graph::scale() const {
    double total = 0;
    for (const double weight : weights_) total += std::abs(weight);
    return total > 0 ? total / edge_count() : 1;
}

int Graph::find(int u, int v) const {
    const auto from = arcs(u);
    const auto arc = std::ranges::lower_bound(from, v, {}, &Arc::head);
    return arc != from.end() && arc->head == v ? arc->edge : -1;
}

}  // namespace bqpgap::cycles
