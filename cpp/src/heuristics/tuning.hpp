// The tuning values of tabu search, each with its useful range.
// No proof depends on them.
#pragma once

#include <cstddef>
#include <cstdint>

namespace bqpgap::heuristics::tuning {

// Phases and tenures.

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
