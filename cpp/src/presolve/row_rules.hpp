#pragma once

#include <vector>

#include "presolve/whole_row.hpp"
#include "runtime/stop_poller.hpp"

namespace bqpgap {

/// Whether the rules may use the objective, and so lose feasible points.
enum class Keep { one_optimum, every_point };

/// What the rules leave of the linear rows of a problem.
struct ReducedRows {
    /// Some minimiser meets it. `project` takes a feasible point to a feasible one that is no
    /// worse.
    Restriction restriction;
    std::vector<WholeRow> whole = {};  ///< In the free variables.
    std::vector<int> others = {};      ///< The places of the given rows that are not whole.
    /// Given rows that no point meets together, in rising order, if that was shown.
    std::vector<int> conflict = {};
    bool changed = false;
};

/// It may throw Stopped.
ReducedRows reduce_rows(const Problem& problem, Keep keep, StopPoller& poller);

}  // namespace bqpgap
