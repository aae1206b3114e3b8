#pragma once

#include <vector>

#include "bqpgap/control.hpp"
#include "presolve/graph.hpp"
#include "presolve/steps.hpp"

namespace bqpgap {

/// False if surely no rule applies to the problem. It is far cheaper than making its graph.
bool may_lose_vertices(const Problem& problem);

/// Removes vertices, keeping the exact minimum, until no rule applies or `control` says to stop.
void remove_vertices(ReductionGraph& graph, std::vector<Step>& steps, Control& control);

}  // namespace bqpgap
