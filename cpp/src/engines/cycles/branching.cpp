#include "engines/cycles/branching.hpp"

#include <cmath>
#include <vector>

namespace bqpgap::cycles {

// An edge is also fractional where a spin is simply free, and fixing that gains nothing. So its
// ends must bear large multipliers too.
Relation choose_branch(const Relaxation& lp) {
    if (lp.z.empty()) return {lp.restriction.representatives()[0], lp.restriction.size(), 1};
    std::vector<double> loads(lp.graph.vertex_count(), 1e-9 * lp.graph.scale());
    for (const Row& row : lp.rows) {
        for (const Entry& entry : lp.rows.entries(row)) {
            loads[lp.graph.edge(entry.edge).u] += row.multiplier;
            loads[lp.graph.edge(entry.edge).v] += row.multiplier;
        }
    }
    int best = 0;
    double best_score = -1;
    for (int e = 0; e < lp.graph.edge_count(); ++e) {
        const auto [u, v] = lp.graph.edge(e);
        // Where z is integral, the multipliers alone decide.
        const double score =
            std::sqrt(loads[u]) * std::sqrt(loads[v]) * (1.001 - std::abs(lp.z[e]));
        if (score > best_score) best = e, best_score = score;
    }
    return lp.relations({{best, static_cast<float>(lp.z[best])}})[0];
}

}  // namespace bqpgap::cycles
