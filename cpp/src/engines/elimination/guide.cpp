#include <algorithm>

#include "engines/elimination/orders.hpp"
#include "engines/elimination/tuning.hpp"

namespace bqpgap::elimination {
namespace {

/// Lazy random walks damp all but the slowest mode, which runs along the graph.
void smooth(const Graph& graph, const std::vector<int>& component, int rounds,
            std::vector<double>& keys, std::vector<double>& scratch) {
    for (int round = 0; round < rounds && component.size() > 2; ++round) {
        for (const int v : component) {
            double sum = keys[v];
            for (const int u : graph.neighbours(v)) sum += keys[u];
            scratch[v] = sum / (graph.degree(v) + 1);
        }
        for (const int v : component) keys[v] = scratch[v];
    }
}

}  // namespace

std::vector<int> breadth_first(const Graph& graph, int source, std::vector<int>& distances) {
    std::vector<int> reached = {source};
    distances[source] = 0;
    for (std::size_t k = 0; k < reached.size(); ++k)
        for (const int u : graph.neighbours(reached[k]))
            if (distances[u] == none) {
                distances[u] = distances[reached[k]] + 1;
                reached.push_back(u);
            }
    return reached;
}

Graph isolate(const Graph& graph, const std::vector<bool>& marked) {
    Graph rest;
    for (int v = 0; v < graph.size(); ++v) {
        for (const int u : graph.neighbours(v))
            if (!marked[v] && !marked[u]) rest.heads.push_back(u);
        rest.starts.push_back(static_cast<int>(rest.heads.size()));
    }
    return rest;
}

Order guide_order(const Graph& graph, Course course, int smoothing, Random& random, double& cost) {
    const int n = graph.size();
    std::vector<int> from_any(n, none), from_start(n, none), from_end(n, none);
    std::vector<int> from_middle(n, none), from_side(n, none);
    std::vector<double> keys(n), scratch(n);
    Order order;
    const auto offset = static_cast<int>(random() % n);
    for (int k = 0; k < n; ++k) {
        const int seed = (k + offset) % n;
        if (from_any[seed] != none) continue;
        const int start = breadth_first(graph, seed, from_any).back();
        std::vector<int> component = breadth_first(graph, start, from_start);
        breadth_first(graph, component.back(), from_end);
        for (const int v : component) keys[v] = from_start[v] - from_end[v];
        if (course == Course::along_side) {
            // In a grid, a vertex far from two opposite corners, and from the middle, is a third.
            const auto nearer = [&](int v) { return std::min(from_start[v], from_end[v]); };
            std::vector<int> between;
            const int reach = nearer(std::ranges::max(component, {}, nearer));
            for (const int v : component)
                if (nearer(v) >= reach - 2) between.push_back(v);
            breadth_first(graph, between[random() % between.size()], from_middle);
            const int side = std::ranges::max(between, {}, [&](int v) { return from_middle[v]; });
            breadth_first(graph, side, from_side);
            const auto& near = random() % 2 == 0 ? from_start : from_end;
            const double slant = 0.5 / static_cast<double>(component.size());
            for (const int v : component) keys[v] = near[v] - from_side[v] + slant * near[v];
        }
        smooth(graph, component, smoothing, keys, scratch);
        std::ranges::stable_sort(component, {}, [&](int v) { return keys[v]; });
        order.insert(order.end(), component.begin(), component.end());
    }
    const auto arcs = static_cast<double>(graph.heads.size());
    cost += tuning::visit_cost * (arcs * (6 + smoothing / 3.0) + n * 30.0);
    return order;
}

}  // namespace bqpgap::elimination
