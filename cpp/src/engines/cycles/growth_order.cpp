#include "engines/cycles/growth_order.hpp"

#include <algorithm>
#include <cmath>

#include "bqpgap/control.hpp"
#include "engines/cycles/tuning.hpp"

namespace bqpgap::cycles {
namespace {

std::vector<bool> hubs_of(const Graph& graph) {
    std::vector<int> degrees(graph.vertex_count());
    double total = 0;
    for (int e = 0; e < graph.edge_count(); ++e) {
        if (graph.weights()[e] == 0) continue;
        ++degrees[graph.edge(e).u];
        ++degrees[graph.edge(e).v];
        total += 2;
    }
    std::vector<bool> hubs;
    for (const int degree : degrees)
        hubs.push_back(degree > tuning::hub_factor * (1 + total / graph.vertex_count()));
    return hubs;
}

/// By the edges that have a weight, and through no vertex that is `seen`.
int farthest_from(const Graph& graph, int source, std::vector<bool> seen) {
    std::vector<int> queue = {source};
    seen[source] = true;
    for (std::size_t next = 0; next < queue.size(); ++next)
        for (const Arc& arc : graph.arcs(queue[next])) {
            if (seen[arc.head] || graph.weights()[arc.edge] == 0) continue;
            seen[arc.head] = true;
            queue.push_back(arc.head);
        }
    return queue.back();
}

}  // namespace

std::vector<int> growth_order(const Relaxation& lp, int opposite) {
    const Graph& graph = lp.graph;
    const int n = graph.vertex_count();
    std::vector<double> ties;
    for (const double weight : graph.weights()) ties.push_back(std::abs(weight));
    for (const Row& row : lp.rows)
        for (const Entry& entry : lp.rows.entries(row))
            ties[entry.edge] += tuning::row_tie * row.multiplier;

    const std::vector<bool> hubs = hubs_of(graph);
    std::vector<int> order;
    std::vector<double> totals(n), shares(n);
    for (int v = 0; v < n; ++v) {
        for (const Arc& arc : graph.arcs(v)) totals[v] += hubs[arc.head] ? 0 : ties[arc.edge];
        if (hubs[v]) order.push_back(v);
        if (hubs[v]) shares[v] = -infinity;
    }
    if (const int corner = farthest_from(graph, opposite, hubs); !hubs[corner]) shares[corner] = 1;
    while (std::ssize(order) < n) {
        const auto v = static_cast<int>(std::ranges::max_element(shares) - shares.begin());
        order.push_back(v);
        shares[v] = -infinity;
        for (const auto [head, edge] : graph.arcs(v))
            if (const double share = ties[edge] / totals[head]; share > 0 && share < infinity)
                shares[head] += share;
    }
    return order;
}

}  // namespace bqpgap::cycles
