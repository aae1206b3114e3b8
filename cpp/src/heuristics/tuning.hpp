// The tuning values of tabu search and annealing, each with its useful range.
// No proof depends on them.
#pragma once

#include <cstddef>
#include <cstdint>

namespace bqpgap::heuristics::tuning {

// Annealing.

/// From this share of all edges on, a matrix beats a list of arcs. 0.05 to 0.3.
inline constexpr double matrix_density = 0.15;
/// The points in a batch on a matrix. 8 to 64.
inline constexpr int dense_replicas = 16;
/// This share of the rows may add up to more than a lane holds, and is summed in runs of at least
/// this many arcs. 0.02 to 0.3, and 2 to 16.
inline constexpr double hub_share = 0.1;
inline constexpr double shortest_run = 4;
/// Weights are rounded to 16 bits if the mean one keeps this many units. 50 to 1,000.
inline constexpr double least_resolution = 200;
/// The temperatures for which there are tables. 4 to 16.
inline constexpr double levels_per_octave = 8;
/// A hub holds its neighbours in line, which hold it in turn, so it is hotter by this power of its
/// degree. 0 to 0.3.
inline constexpr double degree_exponent = 0.2;
/// A spin glass orders below about 1. Random points are cooled from `hot` (0.5 to 1) to `cold`
/// (0.05 to 0.12).
inline constexpr double hot = 0.6;
inline constexpr double cold = 0.08;
/// Children are cooled from between these, from the lower the later in an epoch. 0.35 to 0.5, and
/// 0.1 to 0.3.
inline constexpr double most_reheat = 0.42;
inline constexpr double least_reheat = 0.15;
/// The sweeps that then take no rise, and the most passes with the exact weights. 2 to 16 each.
inline constexpr int quenching_sweeps = 6;
inline constexpr int descent_passes = 8;

// Evolution.

/// 16 to 128.
inline constexpr std::size_t population = 32;
/// The share of the variables in which members differ, as an epoch starts and ends. 0.1 to 0.3, and
/// 0 to 0.02.
inline constexpr double first_spacing = 0.2;
inline constexpr double last_spacing = 0.005;
/// The first epoch: the sweeps of a batch (30 to 200), and the batches of children (4 to 20).
inline constexpr double first_sweeps = 100;
inline constexpr double first_batches = 8;
/// Their growth from one epoch to the next (1.2 to 2 each), and a limit on the length of one batch
/// (1e4 to 1e6).
inline constexpr double sweep_growth = 1.6;
inline constexpr double batch_growth = 1.35;
inline constexpr double most_sweeps = 2e4;
/// However many threads there are, an epoch has this many generations. 4 to 20.
inline constexpr double fewest_generations = 8;
/// Threads take about 200 bytes for each spin that they hold. 1e6 to 1e7.
inline constexpr double most_spins_at_once = 2e6;
/// Penalties make the weights far larger than the steps between good points. So the first epoch
/// tries this many scales of temperature (3 to 8), this far apart (2 to 5), and each later one the
/// neighbours of the best (1.5 to 3).
inline constexpr int first_trials = 5;
inline constexpr double first_trial_ratio = 4;
inline constexpr double trial_ratio = 2;
/// Earlier in an epoch, the best known point would draw the others into its valley. 0.5 to 0.9.
inline constexpr double known_joins_at = 0.75;

// Their costs, in nominal nanoseconds.

inline constexpr double spin_cost = 5;              ///< In a sweep of all the lanes,
inline constexpr double arc_cost = 0.7;             ///< and for each arc there.
inline constexpr double visit_cost = 2;             ///< In a sweep on a matrix,
inline constexpr double flip_cost = 20;             ///< and for each flip there,
inline constexpr double row_byte_cost = 0.02;       ///< and for each byte of its row.
inline constexpr double member_variable_cost = 15;  ///< For each new point and variable,
inline constexpr double member_arc_cost = 0.7;      ///< and arc.
inline constexpr double crossing_cost_in_members = 1.5;
inline constexpr double first_cost_in_members = 200;

// Phases and tenures of tabu search.

/// A phase ends after n + min(n, patience) moves that do not better its best value. It waits longer
/// for its first feasible point, since the penalties take time to rise. 32 to 1,000, and 500 to
/// 10,000.
inline constexpr int patience = 128;
inline constexpr int feasibility_patience = 2000;
/// The share of the variables that is flipped at random between phases. 0.1 to 0.5.
inline constexpr double kick_share = 0.35;
/// A phase's longest tenure lies between this many moves and this share of n. 5 to 20, and 0.1 to
/// 0.4.
inline constexpr double short_tenure = 12;
inline constexpr double long_tenure_share = 0.25;
/// Constraints leave few good flips, so tenures are shorter by this factor. 0.2 to 1.
inline constexpr double constrained_tenure = 0.4;
/// Above this mean degree, two points differ in one connected set and crossing gains nothing. 8 to
/// 32.
inline constexpr double crossing_degree = 16;
/// Up to this size, a walk with constraints can afford to score every flip at each move. 500 to
/// 5,000.
inline constexpr int largest_scanned_size = 2500;
/// About a millisecond of arithmetic. 2^18 to 2^23.
inline constexpr std::int64_t work_per_poll = 1 << 20;

// Annealing with rows.

/// Past these, the set-up takes too long between two polls: the variables, and the coefficients of
/// the rows with their zeros. 500 to 4,000, and 1e6 to 3e7.
inline constexpr int most_chain_variables = 2500;
inline constexpr double most_chain_coefficients = 1e7;
/// The nanoseconds of annealing that stand in for one move of tabu search. 200 to 2,000.
inline constexpr double annealing_per_move = 600;
/// What annealing gets, over an engine's other work. From 0.05 to 0.3.
inline constexpr double annealing_share = 0.15;
/// A run of it costs this much of all before it, and between these for each variable. From 0.1 to
/// 1, from 1e4 to 1e5, and from 1e6 to 1e7.
inline constexpr double annealing_growth = 0.2;
inline constexpr double shortest_cooling = 3e4;
inline constexpr double longest_cooling = 2e6;
/// The flips of a chain, and the variables that are tried as each. 4 to 12, and 6 to 32.
inline constexpr std::size_t longest_chain = 8;
inline constexpr int most_mends = 12;
/// The share of the uphill chains that are taken at first, and the factor by which that falls over
/// a run. 0.03 to 0.3, and 0.01 to 0.1.
inline constexpr double first_acceptance = 0.1;
inline constexpr double acceptance_fall = 0.03;
/// How fast the temperature follows that share, and its cap over the typical rise of a flip. 0.005
/// to 0.1, and 0.1 to 1.
inline constexpr double temperature_step = 0.02;
inline constexpr double hottest = 0.3;
/// A running sum that is off by this, relatively, counts as right. 1e-15 to 1e-11.
inline constexpr double drift = 1e-13;
/// After so many chains the weights move, by these factors. 8 to 128, 1.02 to 1.3, and 0.95 to
/// 0.999.
inline constexpr int chains_per_batch = 32;
inline constexpr double weight_rise = 1.05;
inline constexpr double weight_fall = 0.99;

// Constraints.

/// The factor by which a weight moves. A larger one makes the walk forget the objective. 1.01 to
/// 1.2.
inline constexpr double weight_step = 1.05;
/// A weight stays within this factor of its first value, so that it can recover. 2^10 to 2^40.
inline constexpr double weight_range = 0x1p30;
/// How many of the best single flips are tried as the first of a pair. 1 to 8.
inline constexpr int openings = 3;
/// Each move looks at two candidates of each group. 16 to 512.
inline constexpr std::size_t most_groups = 128;
/// From this size on, a start is repaired first: the walk would take too long to get there. 200 to
/// 2,500.
inline constexpr int smallest_repaired_size = 1000;
/// One row needs one pass. Rows that pull against each other gain little after this many. 2 to 32.
inline constexpr int repair_passes = 8;
/// The coefficients that are read before the first poll, and between two. 2^20 to 2^23.
inline constexpr std::size_t repair_work_per_poll = 1 << 22;
/// The variables among which a pair is sought that makes up what single flips leave. 2^12 to 2^18.
inline constexpr int pair_candidates = 1 << 16;

}  // namespace bqpgap::heuristics::tuning
