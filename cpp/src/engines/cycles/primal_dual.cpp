#include "engines/cycles/primal_dual.hpp"

#include <algorithm>

#include "engines/cycles/tuning.hpp"

namespace bqpgap::cycles {
namespace {

std::vector<float> scaled_costs(const Relaxation& lp, double unit) {
    std::vector<float> costs;
    for (const double cost : lp.reduced_costs()) costs.push_back(static_cast<float>(cost / unit));
    return costs;
}

/// A vector gives way in inverse proportion to its field, and all its rows pull on it.
std::vector<double> dual_steps(const Relaxation& lp, const std::vector<float>& fields) {
    const auto for_each_end = [&](const Row& row, auto visit) {
        for (const Entry& entry : lp.rows.entries(row)) {
            visit(lp.graph.edge(entry.edge).u);
            visit(lp.graph.edge(entry.edge).v);
        }
    };
    std::vector<double> loads(fields.size()), steps;
    for (const Row& row : lp.rows)
        for_each_end(row, [&](int v) { loads[v] += 0.5 / (fields[v] + 1e-6); });
    for (const Row& row : lp.rows) {
        double load = 0;
        for_each_end(row, [&](int v) { load += 0.5 * loads[v]; });
        steps.push_back(tuning::dual_step / load);
    }
    return steps;
}

}  // namespace

double primal_dual_steps(Relaxation& lp, Embedding& vectors, int count, Control& control) {
    const double unit = lp.graph.scale();
    std::vector<float> costs = scaled_costs(lp, unit), z(lp.z.size());
    std::vector<double> steps, ahead(z.size());
    // No multiplier of any use is larger, and this keeps a diverging run within float32.
    const double ceiling = unit * lp.graph.edge_count();
    for (int k = 0; k < count && !control.should_stop(); ++k) {
        const std::vector<float> fields = vectors.sweep(lp.graph, costs, 0, control.isa());
        if (k == 0) steps = dual_steps(lp, fields);
        vectors.read(lp.graph, z, control.isa());
        for (std::size_t e = 0; e < z.size(); ++e) {
            ahead[e] = 2 * z[e] - lp.z[e];
            lp.z[e] = z[e];
        }
        for (int r = 0; r < lp.rows.size(); ++r) {
            Row& row = lp.rows[r];
            const double wanted = row.multiplier + unit * steps[r] * lp.rows.violation(row, ahead);
            const double multiplier = std::min(ceiling, std::max(0.0, wanted));
            const auto change = static_cast<float>((multiplier - row.multiplier) / unit);
            row.multiplier = multiplier;
            for (const auto [edge, coefficient] : lp.rows.entries(row))
                costs[edge] += change * coefficient;
        }
    }
    return count * (tuning::vector_cost * 3 * lp.graph.edge_count() +
                    tuning::sweep_cost * static_cast<double>(lp.rows.nonzeros()));
}

std::vector<double> fit_diagonal(const Relaxation& lp, Embedding vectors, Control& control) {
    const double unit = lp.graph.scale();
    const std::vector<float> costs = scaled_costs(lp, unit);
    std::vector<float> fields(lp.graph.vertex_count());
    for (int k = 0; k < tuning::fitting_sweeps && !control.should_stop(); ++k)
        fields = vectors.sweep(lp.graph, costs, static_cast<float>(tuning::fitting_momentum),
                               control.isa());
    std::vector<double> diagonal;
    for (const float field : fields) diagonal.push_back(unit * field);
    return diagonal;
}

}  // namespace bqpgap::cycles
