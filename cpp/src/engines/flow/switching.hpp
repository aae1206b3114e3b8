// Flipping variables so that as few couplings as possible are frustrated (Harary's switching).
#pragma once

#include <vector>

#include "bqpgap/problem.hpp"

namespace bqpgap::flow {

struct Switching {
    /// The position of each variable in breadth-first order, which keeps neighbours close.
    std::vector<int> positions;
    /// Each variable sides with the greater weight of its couplings to those before it.
    Point signs;
    /// The weight of the couplings that are positive at `signs`. It is 0 exactly if the signed
    /// graph of the stored couplings is balanced, that is, if some flips make it submodular.
    double frustration = 0;
};

Switching greedy_switching(const Problem& problem);

/// Whether roof duality is likely to fix anything.
bool is_promising(const Problem& problem, const Switching& switching);

}  // namespace bqpgap::flow
