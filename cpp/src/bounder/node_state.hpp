#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "bqpgap/bounder.hpp"
#include "engines/engine.hpp"
#include "engines/triangular/planner.hpp"

namespace bqpgap {

struct NodeState {
    std::uint64_t problem = 0;  ///< Its fingerprint.
    Point fixed;                ///< By the caller.
    Point forced;               ///< `fixed`, and what the constraints add to it.
    double bound = -infinity;
    Point guess;  ///< A good point to start from. It need not be feasible.
    /// One for each variable of the whole problem. With constraints, they are the root's.
    std::vector<double> multipliers;
    DualStart start;  ///< For the variables that `forced` leaves free. It may be empty.
    /// The lifted engine's iterate, here or at an ancestor, or null. It is not saved. It names rows
    /// by their places, so it comes with the fingerprint of the presolved problem.
    std::shared_ptr<const WarmStart> lifted = nullptr;
    std::uint64_t lifted_problem = 0;
};

/// A hash of the objective and the constraints, which tells problems apart across processes.
std::uint64_t fingerprint(const Problem& problem);

}  // namespace bqpgap
