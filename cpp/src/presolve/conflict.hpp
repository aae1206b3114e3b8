#pragma once

#include <vector>

#include "bqpgap/control.hpp"
#include "bqpgap/problem.hpp"

namespace bqpgap {

/// The places of linear rows that no point meets together, in rising order, or none if presolve
/// cannot show that. Within a limit on the work, it drops the rows that presolve can do without.
std::vector<int> find_conflict(const Problem& problem, Control& control);

}  // namespace bqpgap
