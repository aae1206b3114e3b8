#include "presolve/graph.hpp"

#include <algorithm>
#include <utility>

#include "model/terms.hpp"
#include "presolve/tuning.hpp"
#include "runtime/assert.hpp"

namespace bqpgap {

std::optional<ReductionGraph> ReductionGraph::of(const Problem& problem, Control& control) {
    const int n = problem.size();
    ReductionGraph graph;
    graph.edges_.resize(n + 1);
    graph.places_.resize(n + 1);
    graph.roots_.resize(n + 1);
    graph.roots_[n] = true;
    graph.constant_ = exact_constant(problem);
    graph.weights_.reserve(problem.nonzeros() + n);
    for (int i = 0; i < n; ++i) graph.edges_[i].reserve(problem.neighbours(i).size() + 1);
    const auto add = [&](int i, int j, const Exact& weight) {
        graph.link(i, j, static_cast<int>(graph.weights_.size()));
        graph.weights_.push_back(weight);
    };
    if (!for_each_term(problem, add, &control)) return std::nullopt;
    return graph;
}

int ReductionGraph::find(int u, int v) {
    if (degree(u) < degree(v)) {
        const int place = find(v, u);
        return place == absent ? absent : edges_[v][place].twin;
    }
    if (degree(v) <= presolve::tuning::scan_degree) {
        const auto edge = std::ranges::find(edges_[v], u, &Edge::to);
        return edge == edges_[v].end() ? absent : edge->twin;
    }
    if (!places_[u]) {
        places_[u] = std::make_unique<std::unordered_map<int, int>>(degree(u));
        for (int place = 0; place < degree(u); ++place) (*places_[u])[edges_[u][place].to] = place;
    }
    const auto entry = places_[u]->find(v);
    return entry == places_[u]->end() ? absent : entry->second;
}

void ReductionGraph::remove_half(int u, int place) {
    if (places_[u]) places_[u]->erase(edges_[u][place].to);
    const Edge last = edges_[u].back();
    edges_[u].pop_back();
    if (place == degree(u)) return;
    edges_[u][place] = last;
    edges_[last.to][last.twin].twin = place;
    if (places_[u]) (*places_[u])[last.to] = place;
}

void ReductionGraph::link(int u, int v, int term) {
    if (places_[u]) (*places_[u])[v] = degree(u);
    if (places_[v]) (*places_[v])[u] = degree(v);
    edges_[u].push_back({v, degree(v), term});
    edges_[v].push_back({u, degree(u) - 1, term});
}

void ReductionGraph::unlink(int u, int place) {
    const Edge edge = edges_[u][place];
    BQPGAP_ASSERT(edges_[edge.to][edge.twin].to == u);
    remove_half(u, place);
    remove_half(edge.to, edge.twin);
}

void ReductionGraph::add(int u, int v, Exact weight) {
    if (weight.sign() == 0) return;
    if (u == v) {
        constant_ += weight;
    } else if (const int place = find(u, v); place == absent) {
        link(u, v, static_cast<int>(weights_.size()));
        weights_.push_back(std::move(weight));
    } else if ((weights_[edges_[u][place].term] += weight).sign() == 0) {
        unlink(u, place);
    }
}

std::vector<ReductionGraph::Edge> ReductionGraph::detach(int v) {
    for (const Edge& edge : edges_[v]) remove_half(edge.to, edge.twin);
    places_[v].reset();
    return std::exchange(edges_[v], {});
}

int ReductionGraph::copy_vertex(int v, const std::vector<int>& members) {
    const int copy = size();
    edges_.emplace_back();
    places_.emplace_back();
    roots_.push_back(roots_[v]);
    for (const int member : members) {
        const int place = find(member, v);
        if (place == absent) continue;
        const int term = edges_[member][place].term;
        unlink(member, place);
        link(member, copy, term);
    }
    return copy;
}

}  // namespace bqpgap
