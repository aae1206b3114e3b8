#include "engines/cycles/branching.hpp"

#include <cmath>

namespace bqpgap::cycles {

Relation choose_branch(const Relaxation& lp) {
    if (lp.z.empty()) return {lp.restriction.representatives()[0], lp.restriction.size(), 1};
    int best = 0;
    double best_score = -1;
    for (int e = 0; e < lp.graph.edge_count(); ++e) {
        // Where z is integral, the weight alone decides.
        const double score = std::abs(lp.graph.weights()[e]) * (1.001 - std::abs(lp.z[e]));
        if (score > best_score) best = e, best_score = score;
    }
    return lp.relations({{best, static_cast<float>(lp.z[best])}})[0];
}

}  // namespace bqpgap::cycles
