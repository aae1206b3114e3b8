#include "engines/cycles/regions.hpp"

#include <algorithm>
#include <numeric>

#include "engines/cycles/tuning.hpp"

namespace bqpgap::cycles {
namespace {

/// One component after another, and never through a hub.
std::vector<int> breadth_first_order(const Graph& graph) {
    std::vector<int> order;
    std::vector<bool> seen(graph.vertex_count());
    const auto see = [&](int v) {
        if (!seen[v]) order.push_back(v);
        seen[v] = true;
    };
    std::size_t next = 0;
    for (int source = 0; source < graph.vertex_count(); ++source)
        for (see(source); next < order.size(); ++next)
            if (const auto arcs = graph.arcs(order[next]); std::ssize(arcs) <= tuning::hub_degree)
                for (const Arc& arc : arcs) see(arc.head);
    return order;
}

}  // namespace

int team_size(const Relaxation& lp, const Control& control) {
    return std::clamp(lp.graph.edge_count() / tuning::edges_per_thread, 1, control.threads());
}

Regions::Regions(const Relaxation& lp, int count)
    : lp_(lp), count_(count), regions_(lp.graph.vertex_count()) {
    if (count == 1) return;
    std::vector<double> loads(regions_.size(), 1);
    for (const Row& row : lp.rows) loads[lesser_end(first_edge(row))] += row.last - row.first;
    const double each = std::reduce(loads.begin(), loads.end()) / count;
    double before = 0;
    for (const int v : breadth_first_order(lp.graph)) {
        regions_[v] = std::min(count - 1, static_cast<int>(before / each));
        before += loads[v];
    }
}

int Regions::lesser_end(Edge edge) const {
    return lp_.graph.arcs(edge.u).size() <= lp_.graph.arcs(edge.v).size() ? edge.u : edge.v;
}

Edge Regions::first_edge(const Row& row) const {
    return row.first < row.last ? lp_.graph.edge(lp_.rows.entries(row)[0].edge) : Edge{0, 0};
}

}  // namespace bqpgap::cycles
