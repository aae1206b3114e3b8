// The tuning values of the triangular engine. None of them affects what is proven. Costs are
// nominal nanoseconds, and a "plan" is the cost of making one.
#pragma once

#include <array>

namespace bqpgap::triangular::tuning {

// --- Where it is the favourite

/// Up to this size, and on graphs of up to this mean degree up to the smaller one. From 250 to 500,
/// from 6 to 10, and from 100 to 200.
constexpr int favourite_size = 400;
constexpr double sparse_degree = 7;
constexpr int sparse_favourite_size = 150;

// --- Planning

/// The weights of the triangles that are tried, and the place among them where most problems
/// settle.
constexpr std::array triangle_weights = {0.0, 0.45, 0.62, 0.75, 0.87, 0.95, 1.0};
constexpr int first_weight = 3;
/// Sweeps that fit the diagonal multipliers, from random vectors and from the parent's. From 10 to
/// 100, and from 3 to 20.
constexpr int cold_sweeps = 30;
constexpr int warm_sweeps = 8;
/// The relative error that those sweeps leave in the multipliers. From 1e-4 to 1e-2.
constexpr double roughness = 1e-3;
/// Steps of the dual for a subproblem, and for the first round. Each round doubles them, up to a
/// number of rounds past which they gain little. From 20 to 100, from 40 to 200, and from 3 to 10.
constexpr int warm_steps = 40;
constexpr int first_round_steps = 80;
constexpr int max_rounds = 6;
/// A round has paid if it divided the cost of the search by this. From 1.5 to 4.
constexpr double worthwhile_gain = 2;
/// How many times its own cost the search must be, for a round that follows one that paid, and for
/// one that does not. From 1 to 8, and from 50 to 1,000.
constexpr double promising_ratio = 2;
constexpr double gambling_ratio = 200;
/// A search that costs fewer plans than this is not worth trying another weight for. From 2 to 10.
constexpr double least_climbing_cost = 4;

// --- Searching or branching

/// Splitting a node costs two plans and saves a part of the search, so a search of up to this many
/// plans is run whole. From 3 to 20.
constexpr double largest_search = 6;
/// A search is given up, and the node split, when it has cost this many times the largest. From 4
/// to 30.
constexpr double overrun = 12;
/// A cutoff that is too high wastes a share of the search, so a like share goes to local search.
/// From 0.003 to 0.1.
constexpr double heuristic_share = 0.01;
/// Tabu moves after a rounding, for each variable. From 10 to 50.
constexpr double moves_per_variable = 20;
/// What the SDP and local search cost on a part that is too large to plan, for each variable.
constexpr double large_cost_per_variable = 1e6;
/// The Lagrangian of m inequalities costs about this times m^3. From 5 to 50.
constexpr double lagrangian_cost = 20;
/// With rows, the first plan and a move of local search cost so many times more. From 4 to 30 each.
constexpr double constrained_plans = 5;
constexpr double constrained_move = 10;

// --- Truncated searches, which raise the bound and close nothing

/// Their budget, over the cost of the round before. The bound rises with its logarithm. From 0.1
/// to 1.
constexpr double truncated_share = 0.15;
/// They follow a round that cost this many plans, and the last. From 4 to 20.
constexpr double least_truncated_round = 8;
/// One through less of the radius than this gets multipliers of its own. From 0.3 to 0.8.
constexpr double short_reach = 0.6;
/// One is given up at this many times its estimate, and tried again a few times with a share of the
/// radius less. From 2 to 10, from 1 to 5, and from 0.1 to 0.4.
constexpr double truncated_overrun = 4;
constexpr int truncated_tries = 3;
constexpr double retreat = 0.2;

// --- The search itself

/// Nodes to a kernel call. A level is expanded once it holds this many, and so never holds three
/// times as many: memory is fixed, and the few levels in use stay in the cache. From 128 to 2,048.
constexpr int batch = 512;
/// The cost between looks at the clock, the cutoff and the idle threads. From 1e4 to 1e6.
constexpr double check_interval = 5e4;
/// A smaller budget is spent before more threads would have started. From 1e5 to 1e7.
constexpr double least_parallel_budget = 1e6;
/// Nodes of each level in the estimate of a tree, and the bins in which their sums are ranked. From
/// 32 to 1,024, and from 16 to 256.
constexpr int sample_size = 128;
constexpr int sample_bins = 64;

}  // namespace bqpgap::triangular::tuning
