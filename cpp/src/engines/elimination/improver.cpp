#include "engines/elimination/improver.hpp"

#include <bit>

#include "engines/elimination/neighbourhood.hpp"
#include "engines/elimination/tuning.hpp"

namespace bqpgap::elimination {

bool Improver::is_promising(const Problem& rest) const {
    return static_cast<double>(rest.nonzeros()) <= tuning::neighbourhood_degree * rest.size() &&
           rounds_ < 4 * last_gain_ + 100;
}

void Improver::improve(Subproblem& subproblem, double budget, Control& control) {
    const Graph& graph = subproblem.graph();
    const int constant = graph.size() - 1;
    std::vector<bool> is_constant(graph.size());
    is_constant[constant] = true;
    const Graph variables = isolate(graph, is_constant);
    Weights weights = rounded_to(2, graph, subproblem.weights(), constant);
    const int lane_bytes = lane_bytes_for(graph, weights, constant);
    const int width = std::countr_zero(tuning::neighbourhood_bytes / lane_bytes);
    for (const double end = spent_ + budget; spent_ < end && is_promising(subproblem.problem());) {
        const std::optional<Flips> flips =
            best_flips(graph, weights, lane_bytes, narrow_subgraph(variables, width, random_),
                       random_, control, spent_);
        if (!flips) return;
        ++rounds_;
        const Wide change = cut_weight(graph, subproblem.weights(), *flips);
        if (change > 0) continue;
        if (change < 0) {
            subproblem.offer(*flips);
            last_gain_ = rounds_;
        }
        subproblem.move_to(*flips);
        move_reference(graph, *flips, weights);
    }
}

}  // namespace bqpgap::elimination
