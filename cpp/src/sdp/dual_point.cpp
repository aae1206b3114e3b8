#include "sdp/dual_point.hpp"

#include <cmath>

#include "linalg/rounding.hpp"
#include "runtime/stop_poller.hpp"

namespace bqpgap {
namespace {

SparseSymmetric graph_of(const Problem& problem, bool bordered, StopPoller* poller = nullptr) {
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
        if (poller != nullptr) poller->spend(20 + 5 * std::ssize(neighbours));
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

/// At least the sum of the absolute values of `row` and of `extra`.
double absolute_sum(std::span<const double> row, double extra = 0) {
    Sum sum;
    for (const double value : row) sum += std::abs(value);
    sum += std::abs(extra);
    return add_up(sum.value(), sum.error());
}

}  // namespace

SparseSymmetric coupling_graph(const Problem& problem) { return graph_of(problem, false); }

SparseSymmetric homogeneous_graph(const Problem& problem) {
    return graph_of(problem, problem.has_linear());
}

std::optional<SparseSymmetric> homogeneous_graph(const Problem& problem, Control& control) {
    std::optional<SparseSymmetric> C;
    StopPoller poller(control);
    unless_stopped([&] { C = graph_of(problem, problem.has_linear(), &poller); });
    return C;
}

std::vector<double> lift(std::vector<double> y, double floor) {
    for (double& value : y) value = add_up(value, -floor);
    return y;
}

std::vector<double> dominant_multipliers(const SparseSymmetric& C) {
    std::vector<double> y(C.order());
    for (int i = 0; i < C.order(); ++i)
        y[i] = absolute_sum({C.values.data() + C.starts[i], C.neighbours(i).size()});
    return y;
}

std::vector<double> dominant_multipliers(const Problem& problem) {
    std::vector<double> y(problem.size());
    for (int i = 0; i < problem.size(); ++i)
        y[i] = absolute_sum(problem.couplings(i), problem.linear()[i]);
    if (problem.has_linear()) y.push_back(absolute_sum(problem.linear()));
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
