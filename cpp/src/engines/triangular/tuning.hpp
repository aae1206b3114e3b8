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
inline constexpr std::array triangle_weights = {0.0, 0.45, 0.62, 0.75, 0.87, 0.95, 1.0};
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
/// After so many rounds the look-ahead takes over, if all of them have left the search this many
/// times dearer than it is with no triangles. From 2 to 4, and from 1.2 to 3.
constexpr int trial_rounds = 3;
constexpr double lost_ratio = 1.5;
/// That is unless no proof is in reach, as further rounds still raise the bound. From 1e14 to 1e18.
constexpr double most_cost_to_give_up = 1e16;
/// A search that costs fewer plans than this is not worth trying another weight for. From 2 to 10.
constexpr double least_climbing_cost = 4;

/// The barrier weight of the diagonal multipliers, over the radius for each variable. From 0.1 to
/// 0.3.
constexpr double radius_share = 0.17;

// --- Looking ahead

/// Above this size a plan that looks ahead takes seconds, and no search ends. From 300 to 1,000.
constexpr int most_size_ahead = 600;
/// It is expected to divide a cost c by (c / `even_cost`)^`gain_exponent`. From 1e4 to 1e6, and
/// from 0.15 to 0.3.
constexpr double even_cost = 1e5;
constexpr double gain_exponent = 0.22;
/// As `radius_share`. The weights give back most of what larger multipliers cost. From 0.6 to 2.
constexpr double ahead_radius_share = 1.25;
/// Nodes of each level that the weights are fitted to. From 28 to 252, and 4 short of a multiple
/// of 8.
constexpr int planning_sample = 92;
/// A variable's mean squared distance moves this share of the way to each level's, and counts as
/// this much more, so that no weight is left to chance. From 0.1 to 0.7, and from 0.02 to 0.3.
constexpr float distance_step = 0.25F;
constexpr float least_distance = 0.08F;
/// The share of its weight that counts against a variable in the order. From 0.3 to 1.
constexpr float weight_in_order = 0.6F;
/// Up to this size the weights are fitted at the smaller rank. From 120 to 250.
constexpr int most_size_for_small_rank = 176;
/// Sweeps for the weights that are to be proven, and for those that only choose the order, and
/// their momentum. From 5 to 30, from 1 to 10, and from 0.4 to 0.8.
constexpr int proving_sweeps = 8;
constexpr int ordering_sweeps = 2;
constexpr float fitting_momentum = 0.7F;
/// A level gets weights of its own if this for each node repays them, or after so many levels
/// without. From 3 to 100, and from 2 to 10.
constexpr double gain_per_node = 30;
constexpr int most_stale_levels = 5;
/// The share of the weights that is given up for a proof, and its change after a failure and after
/// a success. From 0.001 to 0.02, from 1.3 to 3, and from 0.6 to 0.95.
constexpr double least_shrink = 0.004;
constexpr double shrink_growth = 1.5;
constexpr double shrink_decay = 0.8;

// --- Searching or branching

/// Splitting a node costs two plans and saves a part of the search, so a search of up to this many
/// plans is run whole. A split gains less where the search looks ahead. From 3 to 20.
constexpr double largest_search = 6;
constexpr double largest_search_ahead = 10;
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

/// A node whose search is k times the largest has a tree that costs about k to this power times the
/// largest. They are fitted to finished runs. From 0.75 to 0.9, and from 0.45 to 0.7.
constexpr double growth = 0.82;
constexpr double growth_with_triangles = 0.58;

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

// --- The clique engine

/// Below the first size branching does better, and above the second a step is too slow. Sparser
/// graphs are for the cycle engine. From 200 to 400, from 600 to 2,000, and from 12 to 32.
constexpr int least_clique_size = 260;
constexpr int most_clique_size = 1000;
constexpr double least_clique_degree = 20;
/// It achieves nothing in fewer plans than this. From 4 to 30.
constexpr double least_clique_plans = 8;
/// A round has at least so many steps, and this share of all before it. From 100 to 400, and from
/// 0.1 to 0.5.
constexpr int least_clique_steps = 200;
constexpr double clique_growth = 0.25;
/// The budget of the search, over the cost of the round before. From 0.1 to 0.5.
constexpr double clique_search_share = 0.15;
/// A search through a share of the radius takes this times that share off the cliques' multipliers,
/// for a less flat matrix. From 0 to 0.5.
constexpr double clique_easing = 0.2;
/// After a round that gains nothing the steps get shorter, and the work ends once they are this
/// short. From 0.5 to 0.8, and from 0.02 to 0.2.
constexpr float clique_slowing = 0.7F;
constexpr float least_clique_pace = 0.05F;

// --- The search itself

/// Nodes to a kernel call. A level is expanded once it holds this many, and so never holds three
/// times as many: memory is fixed, and the few levels in use stay in the cache. From 128 to 2,048.
constexpr int batch = 512;
/// With look-ahead a node takes some 200 bytes. From 32 to 160.
constexpr int batch_ahead = 64;
/// The cost between looks at the clock, the cutoff and the idle threads. From 1e4 to 1e6.
constexpr double check_interval = 5e4;
/// A smaller budget is spent before more threads would have started. From 1e5 to 1e7.
constexpr double least_parallel_budget = 1e6;
/// Nodes of each level in the estimate of a tree, and the bins in which their sums are ranked. From
/// 32 to 1,024, and from 16 to 256.
constexpr int sample_size = 128;
constexpr int sample_bins = 64;

}  // namespace bqpgap::triangular::tuning
