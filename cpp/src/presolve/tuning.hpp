// The tuning values of presolve. None of them affects what is proven.
#pragma once

#include <cstdint>

namespace bqpgap::presolve::tuning {

/// A cut vertex has fewer edges in each of its blocks, so the rules may apply again. This caps the
/// rounds, and so the time, on a graph that keeps splitting. From 1 to 20.
constexpr int most_rounds = 8;
/// The search for dominant pairs visits this many edges in all, and so many more for each of the
/// graph's, which keeps it linear. From 1e5 to 1e7, and from 4 to 64.
constexpr std::int64_t pair_work_base = 1 << 20;
constexpr std::int64_t pair_work_per_edge = 16;
/// A partner of more than this many times the degree hardly ever passes. From 2 to 16.
constexpr int partner_degree_ratio = 4;
/// About a millisecond of edge visits. From 1e3 to 1e6.
constexpr std::int64_t work_between_polls = 1 << 15;
/// Up to this degree, a scan is faster than a hash table. From 8 to 64.
constexpr int scan_degree = 16;

/// With fewer steps than this in its range, an objective is well enough conditioned as it is. From
/// 2^30 to 2^44.
constexpr double most_plain_steps = 0x1p36;
/// How far off a multiple of the unit a weight may be, over the largest weight: by rounding alone,
/// and by a price beside a penalty. From 2^-50 to 2^-40, and from 2^-30 to 2^-20.
constexpr double rounding_off_unit = 0x1p-44;
constexpr double price_off_unit = 0x1p-24;
/// A unit is of use if it is this many times all that is left over. At least 4.
constexpr double unit_over_rest = 64;

}  // namespace bqpgap::presolve::tuning
