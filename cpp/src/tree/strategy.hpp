#pragma once

#include <functional>

#include "bqpgap/solve.hpp"
#include "tree/incumbent.hpp"
#include "tree/tree.hpp"

namespace bqpgap {

/// Searches the whole of one part, as `search_tree` does from its root.
using Explorer = std::function<TreeOutcome(const Problem& part, Incumbent& incumbent,
                                           const TreeSettings& settings, Control& control)>;

/// The choices that `solve` makes for its callers. Tests switch them, and a cluster takes over the
/// exploring.
struct Strategy {
    bool reductions = true;
    bool heuristics = true;
    TreeSettings tree = {};
    Explorer explore = nullptr;  ///< By default, `search_tree` on this machine.
};

Solution solve(const Problem& problem, const SolveOptions& options, const Strategy& strategy,
               Control& control);

}  // namespace bqpgap
