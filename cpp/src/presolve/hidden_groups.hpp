// The penalty P (z_1 + ... + z_m - k)^2 couples each pair of its group by 2P. The objective seldom
// adds much to that, so groups show as cliques of couplings that are equal, or far above the rest.
#pragma once

#include <vector>

#include "presolve/hidden_row.hpp"
#include "runtime/stop_poller.hpp"

namespace bqpgap {

/// Groups with their weights, but no sides yet. Two of them share a variable at most. There are
/// none, unless they are too regular to be chance. It may throw Stopped.
std::vector<HiddenRow> find_groups(const Problem& problem, StopPoller& poller);

}  // namespace bqpgap
