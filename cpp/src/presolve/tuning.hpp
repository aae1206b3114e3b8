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

/// A conflict is cut down by so many trials, which read so many coefficients in all. From 50 to
/// 1,000, and from 1e6 to 1e8.
constexpr int most_conflict_trials = 200;
constexpr std::int64_t conflict_work = 20'000'000;

/// Hidden rows are looked for between these sizes. Below, any pattern could be chance. From 8 to
/// 16, and from 1,000 to 5,000.
constexpr int least_hidden_size = 9;
constexpr int most_hidden_size = 2500;
/// The sweeps that fit a row of rank one, and the share of the squared couplings that it may leave.
/// From 4 to 20, and from 1e-4 to 0.05.
constexpr int hidden_sweeps = 10;
constexpr double hidden_remainder = 0.01;
/// Its least weight, and how far from a whole number the fit of each may be. From 1 to 1,000, and
/// from 0.05 to 0.3.
constexpr int most_hidden_least_weight = 64;
constexpr double hidden_weight_error = 0.15;
/// The share of the couplings that a penalty must give exactly: with such a fit, and without. From
/// 0.2 to 0.45, and from 0.7 to 0.9.
constexpr double exact_share_of_fit = 1.0 / 3;
constexpr double exact_share = 0.8;

/// Couplings are one band if a gap of this ratio sets them apart, and they differ by no more than
/// this ratio. The commonest so many bands are tried. From 1.3 to 4, 1.05 to 1.5, and 2 to 16.
constexpr double band_gap = 1.5;
constexpr double band_width = 1.25;
constexpr std::size_t most_bands = 6;
/// Groups cost a few steps for each pair, and a tangled band far more. From 20 to 500.
constexpr std::int64_t group_work_per_pair = 100;
/// Fewer pairs form cliques by chance, and more groups cover any graph. From 9 to 20, and 2 to 4.
constexpr int least_grouped_pairs = 9;
constexpr int most_groups_of_a_variable = 3;
/// A band of groups alone has this share of its pairs in groups of three or more, and reaches this
/// share of the variables. From 0.5 to 1, both.
constexpr double least_share_beyond_pairs = 0.75;
constexpr double least_plain_coverage = 0.5;
/// With fewer pairs than this, both shares must be 1. From 12 to 30.
constexpr int least_irregular_pairs = 15;
/// In any other band, groups are this rare by chance, and reach this share. From 1e-6 to 0.1, and
/// from 0.75 to 1.
constexpr double most_chance_cliques = 0.01;
constexpr double least_mixed_coverage = 0.9;
/// Such a band has at most this share of the couplings. From 0.6 to 0.9.
constexpr double most_mixed_share = 0.75;
/// Cliques that are lighter than this, over the heaviest, are the objective's. From 1/32 to 1/2.
constexpr double least_weight_ratio = 0.125;
/// Groups up to this size are tested pair by pair, at a cost of n for each. From 16 to 100.
constexpr std::size_t most_thinned_size = 40;

/// Zeros are counted in place of ones if that leaves this share of the misfit. From 0.1 to 0.7.
constexpr double better_fit = 0.5;
/// How far from whole a side may be: by the slopes, and by the constant. From 0.1 to 0.3, and from
/// 1e-12 to 1e-6.
constexpr double side_error = 0.25;
constexpr double constant_error = 1e-9;
/// How far the slopes may differ from the side by the constant, over that side. From 1 to 4.
constexpr double constant_reach = 2;
/// A smaller group with a side above 1 is no evidence of a penalty. From 5 to 8.
constexpr std::size_t least_cardinality_size = 5;
/// The slopes put the centre of "at most one" between 0.5 and 0.75, or higher where a one earns
/// much, so a sum of 0 is no fault there. From 0.76 to 0.95.
constexpr double least_doubt = 0.8;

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
