// The tuning values of the flow engine. No result depends on them, only the time it takes.
#pragma once

#include <cstdint>

namespace bqpgap::flow::tuning {

/// Roof duality fixes a set of variables only if their linear terms outweigh their frustrated
/// couplings twice over. The frustration is a greedy overestimate, so ask for less. 0.5 to 2.
inline constexpr double linear_over_frustration = 1;
/// A linear term of this share of its variable's couplings may fix a few variables around it,
/// however frustrated the others are. At 1 presolve fixes it alone. 0.5 to 1.
inline constexpr double strong_linear_share = 0.75;
/// Above this mean degree, branching adds too little to the linear terms to make an unpromising
/// problem worth a second look. 8 to 32.
inline constexpr double dense_degree = 16;
/// Below a node where the flow fixed nothing, it waits until this share of the variables is left.
/// 0.5 to 0.9.
inline constexpr double retry_share = 0.75;

/// Nominal nanoseconds: to lay out and read one node or arc, and for one step of the flow.
inline constexpr double element_cost = 25;
inline constexpr double step_cost = 4;
/// The steps that a flow is granted for each node and arc. Images need under 5. 5 to 100.
inline constexpr double steps_per_element = 10;
/// A flow that ran out of budget starts again, with at least this many times as much. 2 to 8.
inline constexpr double budget_growth = 4;
/// Under a millisecond with integers, and a few hundredths of a second with expansions.
inline constexpr std::int64_t steps_between_polls = 1 << 16;

}  // namespace bqpgap::flow::tuning
