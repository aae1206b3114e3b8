#include "engines/flow/switching.hpp"

#include <algorithm>
#include <cmath>

#include "engines/flow/tuning.hpp"

namespace bqpgap::flow {

Switching greedy_switching(const Problem& problem) {
    const int n = problem.size();
    Switching switching{std::vector<int>(n, -1), Point(n)};
    std::vector<int> order;
    order.reserve(n);
    const auto discover = [&](int i) {
        if (switching.positions[i] >= 0) return;
        switching.positions[i] = static_cast<int>(order.size());
        order.push_back(i);
    };
    for (int position = 0, root = 0; position < n; ++position) {
        while (position == std::ssize(order)) discover(root++);
        const int i = order[position];
        const auto neighbours = problem.neighbours(i);
        const auto couplings = problem.couplings(i);
        double against_plus = 0, against_minus = 0;
        for (std::size_t k = 0; k < neighbours.size(); ++k) {
            discover(neighbours[k]);
            const double term = 2 * couplings[k] * switching.signs[neighbours[k]];
            against_plus += std::abs(term) + term;
            against_minus += std::abs(term) - term;
        }
        switching.signs[i] = against_plus <= against_minus ? 1 : -1;
        switching.frustration += std::min(against_plus, against_minus) / 2;
    }
    return switching;
}

bool is_promising(const Problem& problem, const Switching& switching) {
    double linear = 0;
    for (const double c : problem.linear()) linear += 2 * std::abs(c);
    if (linear >= tuning::linear_over_frustration * switching.frustration) return true;
    for (int i = 0; i < problem.size(); ++i) {
        const double own = std::abs(problem.linear()[i]);
        if (own == 0) continue;
        double couplings = 0;
        for (const double value : problem.couplings(i)) couplings += std::abs(value);
        if (own >= tuning::strong_linear_share * couplings) return true;
    }
    return false;
}

}  // namespace bqpgap::flow
