// The tuning values of cell enumeration, each with its useful range.
// No proof depends on them.
#pragma once

#include <array>

namespace bqpgap::arrangement::tuning {

// Sweeps.

/// Comparing every pair in vectors beats buckets up to this many own rows, by instruction set. 8 to
/// 64.
inline constexpr std::array pairwise_limits = {20, 40, 64};
/// The crossings that are sampled to find their middle and spread. 5 to 15, and odd.
inline constexpr int sample_size = 7;
/// A vertex costs a pass over all planes, which beats the sweep up to this many, by instruction
/// set. 40 to 300.
inline constexpr std::array screening_limits = {80, 150, 220};

// Threads.

/// Even when every plane doubles the cells, no subtree this deep has over an eighth of them. 2 to
/// 5.
inline constexpr int deepest_shared = 3;
/// With planes^dimension below this, starting a thread takes longer than the walk. 1e3 to 1e6.
inline constexpr double smallest_shared = 1e4;

// Polling.

/// About the nanoseconds that one entry of W costs here. 20 to 500.
inline constexpr int entry_cost = 100;

}  // namespace bqpgap::arrangement::tuning
