// The tuning values of the lifted engine. None of them affects what is proven. Costs are nominal
// nanoseconds.
#pragma once

#include <array>

namespace bqpgap::lifted::tuning {

// --- The model

/// Past this, one iteration takes too long between two polls. From 500 to 1,000.
constexpr int most_variables = 800;
/// Past this, squares of the coefficients could overflow. From 1e50 to 1e120.
constexpr double most_magnitude = 1e100;
/// The say in the polarity of an inequality that the centre of the cube meets. From 1e-3 to 0.1.
constexpr double least_vote = 0.01;
/// An equality of length 1 with a wider tolerance is two inequalities. From 1e-10 to 1e-7.
constexpr double exact_tolerance = 1e-8;
/// Smaller eigenvalues of B'B, relatively, are those of dependent rows. From 1e-13 to 1e-8.
constexpr double rank_tolerance = 1e-11;

// --- ADMM

/// The constant in the lifted vector. Cuts share their linear terms, so at 1 they pull against each
/// other and the projection is slow. From 2 to 5.
constexpr double constant_weight = 2.5;
/// The over-relaxation. From 1 to 1.9.
constexpr double relaxation = 1.6;
/// The norm of the dual over the penalty, against that of the primal. From 1 to 6.
constexpr double dual_to_primal = 2.5;
/// The penalty moves every so many steps, by at most this factor, and stays within this factor of
/// its first value. From 2 to 20, from 1.1 to 3, and from 1e3 to 1e8.
constexpr int steps_per_balance = 5;
constexpr double penalty_step = 2;
constexpr double penalty_range = 1e6;
/// One projection in so many is exact, and more of the first, when the iterate moves most. From 3
/// to 15, from 1 to 5, and from 5 to 30.
constexpr int steps_per_decomposition = 10;
constexpr int early_steps_per_decomposition = 3;
constexpr int early_steps = 20;
/// The least of a projection that is worth a thread. From 2e5 to 2e6.
constexpr double least_part = 5e5;
/// Passes over the cuts in each projection. From 1 to 5.
constexpr int cut_sweeps = 2;
/// A cut with smaller squared coefficients would get a huge multiplier. From 1e-20 to 1e-12.
constexpr double least_curvature = 1e-16;
/// New cuts of each family in one separation, and their least violation. From 1 to 20, and from
/// 1e-4 to 1e-2.
constexpr int cuts_per_variable = 5;
constexpr double least_violation = 1e-3;

// --- The certificate

/// The charge for leaving the equalities, over a mean row sum of the matrix. More prunes earlier,
/// and rounds more. From 10 to 1e4.
constexpr double stiffness = 100;
/// The least distance from a singular matrix, over its norm. From 1e-13 to 1e-10.
constexpr double least_shift = 1e-12;
/// The parts of the gap by which the base is lowered for a rounder ellipsoid, to fix variables and
/// to search. From 0.02 to 2.
constexpr double fixing_drop = 0.3;
constexpr std::array search_drops = {0.4, 0.1, 1.2};

// --- Rounds

/// Iterations between two proofs. From 15 to 60.
constexpr int steps_per_round = 30;
/// What a round costs in all. From 10 to 30.
constexpr double decompositions_per_round = 15;
/// A smaller round is over too soon to start a thread for it. From 20 to 100.
constexpr int least_overlapped_size = 40;
/// A cold start has this many rounds with no triangles, and no node more than so many. From 0 to
/// 6, and from 30 to 300.
constexpr int plain_rounds = 2;
constexpr int most_rounds = 100;
/// A node branches when a round closes less of the gap than this. From 0.002 to 0.05 after a cold
/// start, where the mean of 2 to 6 rounds counts, and from 0.05 to 0.4 otherwise.
constexpr double cold_stall = 0.02;
constexpr int cold_span = 3;
constexpr double warm_stall = 0.2;
/// A fixed variable with less variance leaves the inherited primal as it is. From 0.005 to 0.1.
constexpr double least_variance = 0.03;
/// A node starts again once only this part of its variables is free. From 0.5 to 0.9.
constexpr double restart_share = 0.75;

// --- The search

/// What an estimate may cost, in rounds, and its probes. From 0.01 to 0.1, and from 4 to 1,000.
constexpr double probe_share = 0.03;
constexpr int least_probes = 8;
constexpr int most_probes = 300;
/// No other shift is tried for a search of more rounds than this. From 1e2 to 1e5.
constexpr double hopeless_search = 1e3;
/// The rounds that a search may cost while each round cuts the estimate by `waiting_gain`, and
/// after that. From 1 to 4, from 4 to 50, and from 0.3 to 0.9.
constexpr double early_search = 2;
constexpr double last_search = 12;
constexpr double waiting_gain = 0.7;
/// A search of this cost is always run. From 1e5 to 1e7.
constexpr double free_search = 2e6;
/// A search is given up at this many times its allowance. From 2 to 8.
constexpr double overrun = 3;
/// The rounds that go to a search for points alone. From 0.02 to 0.5.
constexpr double dive_share = 0.1;
/// From 1e4 to 1e7.
constexpr double cost_per_poll = 1e5;

// --- Points

/// Roundings in rounds 1, 2, 4 and so on after a cold start, the noise that each adds to that of
/// the last, and the tabu moves after each. From 1 to 8, from 0.05 to 0.5, and from 1 to 20.
constexpr int cold_roundings = 3;
constexpr double rounding_noise = 0.15;
constexpr int moves_per_variable = 4;
/// With more rows for each variable, tabu search costs more than a round. From 2 to 10.
constexpr int most_rows_for_tabu = 4;

/// It is the favourite from this many equalities on, with more products than this for each
/// variable. From 2 to 10, and from 1 to 4.
constexpr int favourite_equalities = 4;
constexpr double favourite_products = 2;

}  // namespace bqpgap::lifted::tuning
