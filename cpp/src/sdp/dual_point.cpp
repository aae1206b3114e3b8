#include "sdp/dual_point.hpp"

#include <cmath>

#include "linalg/rounding.hpp"

namespace bqpgap {
namespace {

SparseSymmetric graph_of(const Problem& problem, bool bordered) {
    const int n = problem.size();
    const std::vector<double>& c = problem.linear();
    SparseSymmetric C;
    C.columns.reserve(problem.nonzeros() + 2 * c.size());
    C.values.reserve(C.columns.capacity());
    const auto add_linear = [&](int column, double value) {
        if (!bordered || value == 0) return;
        C.columns.push_back(column);
        C.values.push_back(value);
    };
    for (int i = 0; i < n; ++i) {
        const auto neighbours = problem.neighbours(i);
        const auto couplings = problem.couplings(i);
        C.columns.insert(C.columns.end(), neighbours.begin(), neighbours.end());
        C.values.insert(C.values.end(), couplings.begin(), couplings.end());
        add_linear(n, c[i]);
        C.starts.push_back(C.values.size());
    }
    if (bordered) {
        for (int i = 0; i < n; ++i) add_linear(i, c[i]);
        C.starts.push_back(C.values.size());
    }
    return C;
}

}  // namespace

SparseSymmetric coupling_graph(const Problem& problem) { return graph_of(problem, false); }

SparseSymmetric homogeneous_graph(const Problem& problem) {
    return graph_of(problem, problem.has_linear());
}

std::vector<double> lift(std::vector<double> y, double floor) {
    for (double& value : y) value = add_up(value, -floor);
    return y;
}

std::vector<double> dominant_multipliers(const SparseSymmetric& C) {
    std::vector<double> y(C.order());
    for (int i = 0; i < C.order(); ++i) {
        Sum sum;
        for (std::size_t k = C.starts[i]; k < C.starts[i + 1]; ++k) sum += std::abs(C.values[k]);
        y[i] = add_up(sum.value(), sum.error());
    }
    return y;
}

double dual_bound(const Problem& problem, std::span<const double> y) {
    Sum bound;
    bound += problem.constant();
    bound += -problem.uncertainty();
    for (const double value : y) bound += -value;
    return add_down(bound.value(), -bound.error());
}

}  // namespace bqpgap
