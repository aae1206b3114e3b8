// The tuning values of the exclusion search, each with its useful range.
// No proof depends on them.
#pragma once

#include <cstdint>

namespace bqpgap::exclusion::tuning {

// Attempts and passes.

/// Most searches end within this time, and need no weaker bounds on the way. 0.05 to 1.
inline constexpr double first_attempt_seconds = 0.25;
/// Nor does one that is on course to end within this time. It gets a multiple of its forecast. 5 to
/// 60, and 2 to 5.
inline constexpr double last_attempt_seconds = 20;
inline constexpr double forecast_margin = 3;
/// An attempt that fails proves nothing, so each takes at most this share of the time left. 0.1 to
/// 0.5.
inline constexpr double attempt_share = 0.25;
/// Each pass is meant to cost this many times the one before, so the earlier ones cost little. 3 to
/// 10.
inline constexpr double pass_growth = 6;
/// Parts differ a lot in cost, and this many for each thread even that out. 16 to 256.
inline constexpr int parts_per_thread = 64;
/// A search that costs less than this ends about as soon as a thread has started. 1e-4 to 1e-2.
inline constexpr double least_shared_cost = 1e-3;
/// One climb for this much cost keeps the search for a good start to a small part of the time. 1e-4
/// to 1e-3, for at most 100 to 10,000 climbs.
inline constexpr double cost_per_climb = 2e-4;
inline constexpr double most_climbs = 1000;
/// Most climbs end within 20 steps. With very many rows they creep, and a search does better. 20 to
/// 500.
inline constexpr int longest_climb = 100;

// Boxes.

/// The floats in a batch: enough to hide the cost of a call, and few enough for the first cache.
/// 2,048 to 8,192.
inline constexpr int batch_floats = 4096;
/// About a millisecond. 2^20 to 2^24.
inline constexpr std::int64_t work_between_polls = 1 << 22;

}  // namespace bqpgap::exclusion::tuning
