// The branch-and-bound above the triangular searches.
#pragma once

#include <cstdint>
#include <vector>

#include "tree/node.hpp"

namespace bqpgap {

struct TreeSettings {
    NodeSettings node;
    /// No node is started after this many nominal nanoseconds.
    double budget = infinity;
    /// What the open nodes may take. Past half of it they get no warm start, and past all of it
    /// the search goes depth first, which adds at most one node for each variable and thread.
    std::size_t memory = std::size_t{256} << 20;
};

struct TreeOutcome {
    /// Every feasible completion of the root below this has been found.
    double bound = -infinity;
    /// What is left when the budget or the Control ends the search.
    std::vector<Subproblem> open;
    std::int64_t nodes = 0;
    std::int64_t subproblems = 0;
    double cost = 0;
};

/// Works on the node with the lowest bound first, on the threads of `control`.
/// `settings.node.on_bound` gets the bound of the whole tree, from any thread.
TreeOutcome search_tree(const Problem& problem, Subproblem root, const Target& target,
                        const TreeSettings& settings, Control& control);

}  // namespace bqpgap
