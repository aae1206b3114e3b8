#include "engines/cycles/simplex.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "engines/cycles/tuning.hpp"
#include "linalg/rounding.hpp"

namespace bqpgap::cycles {
namespace {

/// HiGHS's tolerances are absolute, so the unit follows the small weights, as far as the large ones
/// allow: it takes costs above about 1e6 badly.
double unit_of(const Graph& graph) {
    double least = infinity, largest = 0;
    for (const double weight : graph.weights()) {
        if (weight != 0) least = std::min(least, std::abs(weight));
        largest = std::max(largest, std::abs(weight));
    }
    return binary_scale(std::clamp(least, largest * 0x1p-20, largest));
}

std::vector<double> divided(std::vector<double> values, double unit) {
    for (double& value : values) value /= unit;
    return values;
}

}  // namespace

Simplex::Simplex(const Graph& graph)
    : unit_(unit_of(graph)),
      iterations_left_(tuning::iterations_per_edge * graph.edge_count()),
      program_(divided(graph.weights(), unit_), std::vector(graph.edge_count(), -1.0),
               std::vector(graph.edge_count(), 1.0)) {}

double Simplex::solve(Relaxation& lp, double budget, Control& control) {
    using enum LinearProgram::Ending;
    for (int r = program_.row_count(); r < lp.rows.size(); ++r) {
        std::vector<int> columns;
        std::vector<double> coefficients;
        for (const Entry& entry : lp.rows.entries(lp.rows[r])) {
            columns.push_back(entry.edge);
            coefficients.push_back(entry.coefficient);
        }
        program_.add_row(columns, coefficients, lp.rows[r].side);
    }

    const double iteration_cost =
        tuning::iteration_cost * static_cast<double>(lp.rows.nonzeros() + lp.z.size());
    const int slice = 1 + static_cast<int>(tuning::slice_cost / iteration_cost);
    double cost = 0;
    do {
        ending_ = program_.solve(slice);
        iterations_left_ -= program_.iterations() + 1;
        if (ending_ == iteration_limit && iterations_left_ < 0) ending_ = failed;
        cost += iteration_cost * (program_.iterations() + tuning::restart_iterations);
    } while (ending_ == iteration_limit && cost < budget && !control.should_stop());

    if (ending_ == optimal) {
        for (std::size_t e = 0; e < lp.z.size(); ++e)
            lp.z[e] = std::min(1.0, std::max(-1.0, program_.values()[e]));
        for (int r = 0; r < lp.rows.size(); ++r)
            lp.rows[r].multiplier = unit_ * program_.multipliers()[r];
    }
    return cost;
}

}  // namespace bqpgap::cycles
