#pragma once

#include <functional>

#include "bqpgap/solve.hpp"
#include "presolve/whole_row.hpp"
#include "tree/incumbent.hpp"
#include "tree/outlook.hpp"
#include "tree/tree.hpp"

namespace bqpgap {

class Checkpoint;

/// The search of one part, as an explorer gets it.
struct Exploration {
    const Problem& part;
    Incumbent& incumbent;
    Tree& tree;
    /// Searches on this machine alone, for about this cost.
    std::function<void(double budget, Control& control)> run_here;
    /// While nodes are lent, does a piece of the work that stays here. False if none was due.
    std::function<bool(Control& control)> run_beside;
};

/// Goes on until the tree is closed or `control` stops it.
using Explorer = std::function<void(const Exploration& search, Control& control)>;

/// The choices that `solve` makes for its callers. Tests switch them, and a cluster takes over the
/// exploring.
struct Strategy {
    bool reductions = true;
    bool heuristics = true;
    TreeSettings tree = {};
    Explorer explore = nullptr;        ///< By default, the threads of this machine.
    Checkpoint* checkpoint = nullptr;  ///< To go on from, and to keep up to date.
    Outlook* outlook = nullptr;        ///< To keep up to date.
};

struct DetailedSolution : Solution {
    std::vector<std::string> engines;  ///< As in Statistics.
    /// The rows that x breaks, of those that the objective seems to hold as penalties.
    std::vector<WholeRow> broken;
    /// The places of linear rows that no point meets together, if presolve can tell.
    std::vector<int> conflict;
};

DetailedSolution solve(const Problem& problem, const SolveOptions& options,
                       const Strategy& strategy, Control& control);

}  // namespace bqpgap
