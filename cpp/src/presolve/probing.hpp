#pragma once

#include <cstdint>
#include <vector>

#include "presolve/whole_row.hpp"
#include "runtime/stop_poller.hpp"

namespace bqpgap {

struct Deductions {
    /// Every point that meets the rows meets these.
    std::vector<Relation> relations;
    bool infeasible = false;
    /// The places of rows that are enough to show all of it.
    std::vector<int> reasons;
};

/// Propagates the rows, and then both values of each variable in turn while `work` lasts, which it
/// counts down (Savelsbergh, "Preprocessing and probing techniques for mixed integer programming
/// problems"). It may throw Stopped.
Deductions probe(const std::vector<WholeRow>& rows, int n, std::int64_t& work, StopPoller& poller);

}  // namespace bqpgap
