// The tuning values of presolve. None of them affects what is proven.
#pragma once

#include <cstddef>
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

/// Rounds of probing and substitution, and the entries of rows that all of them may visit. From 2
/// to 50, and from 1e6 to 1e8.
constexpr int most_row_rounds = 12;
constexpr std::int64_t probing_work = 10'000'000;
/// The pairs that cliques or penalties may have, and the steps to merge cliques. From 1e5 to 2e6,
/// and from 1e6 to 1e8.
constexpr std::int64_t most_conflicts = 500'000;
constexpr std::int64_t clique_work = 5'000'000;
/// An objective with rows is rewritten only up to this size, as building it cannot be interrupted.
/// From 1e6 to 4e6.
constexpr std::size_t most_rewritten_nonzeros = 2'000'000;
/// Penalties may fill in a problem of up to this size. A larger one may triple its terms, and gain
/// so many more for each variable. From 200 to 1,000, and from 4 to 64.
constexpr int most_filled_size = 600;
constexpr std::int64_t fill_per_variable = 32;

/// A hidden row is looked for from this size, where it starts to save work. From 8 to 40.
constexpr int least_hidden_size = 12;
/// The sweeps that fit it, and the share of the squared couplings that it may leave. From 4 to 20,
/// and from 1e-4 to 0.05.
constexpr int hidden_sweeps = 10;
constexpr double hidden_remainder = 0.01;
/// Its least weight, and how far from a whole number the fit of each may be. From 1 to 1,000, and
/// from 0.05 to 0.3.
constexpr int most_hidden_least_weight = 64;
constexpr double hidden_weight_error = 0.15;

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
