// The tuning values of the bounder. None of them affects what is proven. Costs are nominal
// nanoseconds, and a "plan" is the cost of planning the node's triangular search.
#pragma once

#include <cstdint>

namespace bqpgap::bounder::tuning {

/// In one second of a caller's budget.
constexpr double nanoseconds = 1e9;

// --- The set-up

/// Its local search. The point is where every node without a parent starts from. From 1 to 16, and
/// from 3 to 30.
constexpr int root_roundings = 4;
constexpr std::int64_t root_moves_per_variable = 10;
/// Nodes improve the cuts only a little each, so the set-up looks for them: for this many plans,
/// and on a large problem for no longer than a caller would wait. From 20 to 500, and from 1e8 to
/// 1e10.
constexpr double set_up_plans = 100;
constexpr double longest_set_up = 1e9;

// --- The multipliers of a node

/// Sweeps from random vectors, and from the parent's. More of them hardly shrink a tree. From 100
/// to 1,000, and from 5 to 40.
constexpr int sweeps_from_random = 300;
constexpr int sweeps_from_parent = 12;
/// The first shift that is tried, over the scale of the eigenvalues: for multipliers that were
/// feasible in an ancestor, and for those that the sweeps leave. From 1e-12 to 1e-6, and 1e-4 to
/// 1e-2.
constexpr double inherited_roughness = 1e-9;
constexpr double swept_roughness = 5e-4;
/// The share of the gap that probing gives up for a more convex form. From 0.1 to 0.5.
constexpr double probing_share = 0.25;
/// The search of Theorem 1 triples with each level, and beyond this it costs more than it saves.
/// From 6 to 12.
constexpr int highest_level = 10;
/// Tabu moves for each start, over the number of variables: a small part of the cost of a bound.
/// From 1 to 10.
constexpr std::int64_t moves_per_variable = 3;

// --- The search of a node

/// The default budget, in plans: about where splitting a node starts to cost less than its search.
/// From 3 to 30.
constexpr double default_budget = 8;
/// The most that the other engines get by default, however large the node. From 1e8
/// up.
constexpr double longest_default = 1e10;
/// The default budget of the lifted engine, in its rounds. It stops sooner if its bound stalls.
/// From 5 to 100.
constexpr double lifted_rounds = 30;
/// A search is given up when it has cost this many times its budget. From 2 to 10.
constexpr double patience = 3;
/// The share of the budget that goes to the bound of a node that stays open. From 0.003 to 0.1.
constexpr double truncated_share = 0.01;
/// A search through less of the radius than this is worth multipliers of its own. From 0.1 to 0.6.
constexpr double short_reach = 0.3;
/// A cutoff that is too high wastes search, so each plan's worth of search pays for one rounding,
/// up to this many. From 4 to 64.
constexpr double most_roundings = 16;

}  // namespace bqpgap::bounder::tuning
