#include "presolve/reduction_graph.hpp"

#include <algorithm>
#include <utility>

#include "linalg/rounding.hpp"

namespace bqpgap {
namespace {

/// Up to this degree, a scan is faster than a hash table.
constexpr int scan_degree = 16;

}  // namespace

ReductionGraph::ReductionGraph(const Problem& problem)
    : edges_(problem.size() + 1), places_(problem.size() + 1) {
    constant_ += problem.constant();
    // Neighbours are in rising order, so the rows meet each vertex in the order of its own edges.
    std::vector<int> met(edges_.size());
    for (int i = 0; i < problem.size(); ++i) {
        const auto neighbours = problem.neighbours(i);
        const auto couplings = problem.couplings(i);
        edges_[i].reserve(neighbours.size() + 1);
        for (std::size_t k = 0; k < neighbours.size(); ++k)
            edges_[i].push_back({neighbours[k], met[neighbours[k]]++, 2 * couplings[k]});
        if (const double weight = 2 * problem.linear()[i]; weight != 0) {
            edges_[root()].push_back({i, degree(i), weight});
            edges_[i].push_back({root(), met[root()]++, weight});
        }
    }
}

int ReductionGraph::find(int u, int v) {
    if (degree(u) < degree(v)) {
        const int place = find(v, u);
        return place == absent ? absent : edges_[v][place].twin;
    }
    if (degree(v) <= scan_degree) {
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

void ReductionGraph::add(int u, int v, double weight) {
    if (weight == 0) return;
    if (u == v) {
        constant_ += weight;
        return;
    }
    const int place = find(u, v);
    if (place == absent) {
        if (places_[u]) (*places_[u])[v] = degree(u);
        if (places_[v]) (*places_[v])[u] = degree(v);
        edges_[u].push_back({v, degree(v), weight});
        edges_[v].push_back({u, degree(u) - 1, weight});
        return;
    }
    const int twin = edges_[u][place].twin;
    Sum total;
    (total += edges_[u][place].weight) += weight;
    add_error(total.error());
    edges_[u][place].weight = edges_[v][twin].weight = total.value();
    if (total.value() == 0) {
        remove_half(u, place);
        remove_half(v, twin);
    }
}

std::vector<ReductionGraph::Edge> ReductionGraph::detach(int v) {
    for (const Edge& edge : edges_[v]) remove_half(edge.to, edge.twin);
    places_[v].reset();
    return std::exchange(edges_[v], {});
}

void ReductionGraph::add_error(double error) {
    if (error > 0) error_ = add_up(error_, error);
}

double ReductionGraph::error() const { return add_up(error_, constant_.error()); }

// The depth-first search of Hopcroft and Tarjan, on a stack of its own since it can be n deep.
std::vector<std::vector<int>> ReductionGraph::blocks() const {
    std::vector<std::vector<int>> result;
    std::vector<int> entered(edges_.size()), lowest(edges_.size()), next_edge(edges_.size());
    std::vector<int> path, open;
    int clock = 0;
    const auto enter = [&](int v) {
        entered[v] = lowest[v] = ++clock;
        path.push_back(v);
        open.push_back(v);
    };
    for (int start = root(); start >= 0; --start) {
        if (entered[start] == 0) enter(start);
        while (!path.empty()) {
            const int v = path.back();
            if (next_edge[v] < degree(v)) {
                const int next = edges_[v][next_edge[v]++].to;
                if (entered[next] == 0) enter(next);
                lowest[v] = std::min(lowest[v], entered[next]);
                continue;
            }
            path.pop_back();
            if (path.empty()) break;
            const int parent = path.back();
            lowest[parent] = std::min(lowest[parent], lowest[v]);
            if (lowest[v] < entered[parent]) continue;
            const auto first = std::find(open.rbegin(), open.rend(), v).base() - 1;
            std::vector<int>& block = result.emplace_back(first, open.end());
            open.erase(first, open.end());
            std::ranges::sort(block);
            block.push_back(parent);
        }
    }
    std::ranges::reverse(result);
    return result;
}

}  // namespace bqpgap
