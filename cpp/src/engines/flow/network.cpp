#include "engines/flow/network.hpp"

namespace bqpgap::flow {

Survey::Survey(const Problem& problem, const Switching& switching)
    : degrees(problem.size()), least(exact_constant(problem)) {
    for_each_weight(problem, [&](int i, int j, const Exact& weight) {
        digits.include(weight);
        least.add(weight, -weight.sign());
        if (j == problem.size()) return;
        ++degrees[switching.positions[i]];
        ++degrees[switching.positions[j]];
        if (weight.sign() * switching.signs[i] * switching.signs[j] > 0) balanced = false;
    });
}

}  // namespace bqpgap::flow
