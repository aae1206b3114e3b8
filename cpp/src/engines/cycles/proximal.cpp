#include "engines/cycles/proximal.hpp"

#include <algorithm>
#include <vector>

#include "engines/cycles/tuning.hpp"

namespace bqpgap::cycles {
namespace {

double to_box(double value) { return std::min(1.0, std::max(-1.0, value)); }

/// `unclamped` is centre - step * reduced costs, and `gains` are the inverse curvatures.
void sweep(Rows& rows, const std::vector<double>& gains, double step,
           std::vector<double>& unclamped) {
    for (int r = 0; r < rows.size(); ++r) {
        Row& row = rows[r];
        double violation = -row.side;
        for (const auto [edge, coefficient] : rows.entries(row))
            violation += coefficient * to_box(unclamped[edge]);
        const double change = std::max(-row.multiplier, violation * gains[r]);
        if (change == 0) continue;
        row.multiplier += change;
        const double shift = step * change;
        for (const auto [edge, coefficient] : rows.entries(row))
            unclamped[edge] -= shift * coefficient;
    }
}

}  // namespace

double proximal_steps(Relaxation& lp, double step, int count, Control& control) {
    std::vector<double> unclamped = lp.reduced_costs(), gains;
    for (std::size_t e = 0; e < lp.z.size(); ++e) unclamped[e] = lp.z[e] - step * unclamped[e];
    for (const Row& row : lp.rows) {
        double norm = 0;
        for (const Entry& entry : lp.rows.entries(row))
            norm += entry.coefficient * entry.coefficient;
        gains.push_back(1 / (step * norm));
    }

    const double sweep_cost = tuning::sweep_cost * static_cast<double>(lp.rows.nonzeros()) +
                              static_cast<double>(lp.z.size());
    double cost = sweep_cost;
    for (int k = 0; k < count && !control.should_stop(); ++k) {
        for (int s = 0; s < tuning::sweeps_per_step; ++s) sweep(lp.rows, gains, step, unclamped);
        for (std::size_t e = 0; e < lp.z.size(); ++e) {
            const double centre = to_box(unclamped[e]);
            unclamped[e] += centre - lp.z[e];
            lp.z[e] = centre;
        }
        cost += tuning::sweeps_per_step * sweep_cost;
    }
    return cost;
}

}  // namespace bqpgap::cycles
