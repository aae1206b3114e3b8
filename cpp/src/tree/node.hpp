// One node of the branch-and-bound: search it if that is cheap, and else say where to branch.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>

#include "bqpgap/control.hpp"
#include "bqpgap/problem.hpp"
#include "engines/triangular/planner.hpp"

namespace bqpgap {

struct Subproblem {
    Point fixed;
    /// Every feasible completion below this has been found.
    double bound = -infinity;
    /// The parent's, shared with the sibling. It may be absent.
    std::shared_ptr<const DualStart> start = nullptr;
    int branched = -1;  ///< The variable that the parent still had free.
};

struct NodeSettings {
    bool triangles = true;
    /// The nominal nanoseconds that the whole solve may take. A node that would use up its share
    /// of them spends a little on raising its bound, since the solve may stop before closing it.
    double horizon = infinity;
    /// Scales the cost up to which a node is searched and not split.
    double search_limit = 1;
    /// A node that has cost this much is split, however well more work on it would pay.
    double patience = infinity;
    /// Called whenever the node's bound may have risen.
    std::function<void(double)> on_bound = [](double) {};
};

struct NodeOutcome {
    double bound = -infinity;  ///< Infinity when the node is closed.
    int branch = -1;           ///< None if the node is closed, or was stopped.
    std::shared_ptr<const DualStart> start = nullptr;
    std::int64_t nodes = 0;
    double cost = 0;
};

NodeOutcome process_node(const Problem& problem, const Subproblem& node, const Target& target,
                         const NodeSettings& settings, Control& control);

}  // namespace bqpgap
