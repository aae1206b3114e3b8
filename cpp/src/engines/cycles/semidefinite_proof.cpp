#include "engines/cycles/semidefinite_proof.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engines/cycles/proof.hpp"
#include "engines/cycles/tuning.hpp"
#include "linalg/definite.hpp"
#include "linalg/rounding.hpp"

namespace bqpgap::cycles {
namespace {

SparseSymmetric matrix_of(const Graph& graph, const std::vector<double>& costs) {
    SparseSymmetric R;
    for (int v = 0; v < graph.vertex_count(); ++v) {
        for (const Arc& arc : graph.arcs(v)) {
            if (costs[arc.edge] == 0) continue;
            R.columns.push_back(arc.head);
            R.values.push_back(costs[arc.edge]);
        }
        R.starts.push_back(R.values.size());
    }
    return R;
}

}  // namespace

SemidefiniteProof prove_semidefinite(const Relaxation& lp, std::span<const double> diagonal,
                                     Control& control) {
    const Proof box = prove(lp);
    const SparseSymmetric R = matrix_of(lp.graph, box.reduced_costs);
    const auto plan = plan_elimination(R, tuning::largest_tail, control);
    if (!plan) return {box.bound, control.should_stop() ? 0 : infinity};
    const double floor = lowest_eigenvalue_bound(R, diagonal, *plan, control);

    Sum twice;  // At most 2(|r|_1 + r'z), for the rounded r.
    for (const double value : R.values) twice += std::abs(value);
    for (const double value : diagonal) twice += add_down(floor, -value);
    // Each |r_e| + r_e z_e is 0 or 2|r_e|, so the rounding of r changes their sum by one rounding.
    const double gain = round_down(add_down(twice.value(), -twice.error()) * (0.5 - unit_roundoff));
    const double cost = tuning::eigenvalue_cost * static_cast<double>(R.values.size()) +
                        tuning::flop_cost * std::pow(plan->tail(), 3) / 3;
    std::vector<double> raised;
    for (const double value : diagonal) raised.push_back(value - floor);
    return {gain > 0 ? add_down(box.bound, gain) : box.bound, cost, std::move(raised)};
}

}  // namespace bqpgap::cycles
