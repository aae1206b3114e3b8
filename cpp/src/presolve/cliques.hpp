#pragma once

#include <vector>

#include "presolve/whole_row.hpp"
#include "runtime/stop_poller.hpp"

namespace bqpgap {

/// Extends each row that allows at most one of its literals to a maximal clique of conflicts, and
/// drops those that other cliques then cover. The same points meet the rows as before. Returns
/// whether anything changed, and may throw Stopped.
bool merge_cliques(std::vector<WholeRow>& rows, int n, StopPoller& poller);

}  // namespace bqpgap
