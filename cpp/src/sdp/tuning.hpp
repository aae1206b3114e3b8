// The tuning values of the SDP solvers and of the Lagrangians, each with its useful range.
// No proof depends on them.
#pragma once

#include <cstddef>

namespace bqpgap::sdp::tuning {

// Stages.

/// A stage is sure to have time if this many times its budget is left. 2 to 8.
inline constexpr double stage_time_margin = 4;
/// A stage with more nominal nanoseconds than this gets all that it can use. 2^36 to 2^40.
inline constexpr double largest_stage = 0x1p38;
/// Up to this order, even the first stage proves the whole graph. 2,000 to 6,000.
inline constexpr int largest_whole_order = 4100;

// The cost of a proof.

/// The operations that one core does in a nominal nanosecond of a large Cholesky factorisation. 10
/// to 60.
inline constexpr double cholesky_speed = 30;
/// The shares of a budget that the factorisation, and the search for its order, may take. 0.3 to
/// 0.8 each.
inline constexpr double proof_share = 0.7;
inline constexpr double planning_share = 0.5;

// The choice of method.

/// Up to this order the interior-point method takes under a second, and backs full accuracy. 200 to
/// 600.
inline constexpr int largest_exact_order = 400;
/// A proven relative gap that needs no more work, up to that order and past it. 1e-10 to 1e-8, and
/// 1e-6 to 1e-4.
inline constexpr double exact_gap = 3e-10;
inline constexpr double large_gap = 1e-5;
/// A converged solution is first tried with this relative gap, which needs no eigenvalue. 1e-11 to
/// 1e-10.
inline constexpr double expected_gap = 3e-11;
/// Up to this order the eigenvalue costs next to nothing, and gives a tighter bound. 16 to 64.
inline constexpr int largest_tiny_order = 32;
/// Closer to the boundary than this, a warm start of the interior-point method gains nothing. 1e-8
/// to 1e-5.
inline constexpr double least_step_inside = 1e-7;
/// The multiplications of about a second of descent, which is what larger problems get. 3e9 to
/// 1e11.
inline constexpr double large_work = 1e10;
/// Multipliers from fewer sweeps than this are not worth a factorisation. 4 to 32.
inline constexpr double fewest_proven_sweeps = 8;
/// The share of a stage in halves that goes to a primal point of the whole graph. 0.05 to 0.3.
inline constexpr double factor_share = 0.15;

// The low-rank descent.

/// The mean way of a row to its best place at the end. The relative gap is a few times this. 1e-13
/// to 1e-10.
inline constexpr double converged_movement = 2e-12;
/// The momentum is revised after this many sweeps, or after as many as it remembers. 4 to 16.
inline constexpr int shortest_window = 8;
/// The momentum before any rate has been measured. 0 to 0.7.
inline constexpr double first_momentum = 0.5;
/// The rate is steady enough for a forecast after this many sweeps. 50 to 300.
inline constexpr int trial_sweeps = 100;
/// A descent that persists gets the first whatever they cost. None gains much past the second. 100
/// to 1,000, and 3,000 to 30,000.
inline constexpr double fewest_sweeps = 400;
inline constexpr double most_sweeps = 10000;
/// Plain sweeps that damp the overshoot of a descent that has not converged. 2 to 8.
inline constexpr int settling_sweeps = 4;
/// Rows between the products that serve a dense matrix. 16 to 64.
inline constexpr int dense_block = 32;
/// Rows between polls. 1,024 to 8,192.
inline constexpr int sparse_block = 2048;
/// The multiplications from which a sweep is worth threads, 5e5 to 1e7, and that a thread needs
/// between two waits, 2e4 to 2e5.
inline constexpr double least_shared_sweep = 2e6;
inline constexpr double least_share = 6e4;

// The interior-point method.

/// Below this relative gap for each row, rounding shortens the steps. 1e-14 to 1e-11.
inline constexpr double gap_per_row = 1e-13;
/// Far more than the 10 to 30 that convergence takes. 50 to 200.
inline constexpr int iteration_limit = 80;
/// The corrector aims at the gap times the predictor's share of it to this power. 1 to 3.
inline constexpr double centring_exponent = 1.25;
/// The share of the way to the boundary that a step goes, after a short and a full predictor. 0.8
/// to 0.99.
inline constexpr double most_caution = 0.9;
inline constexpr double least_caution = 0.98;
/// A few Lanczos steps find the boundary well enough, as a factorisation checks each step taken. 5
/// to 30.
inline constexpr int boundary_steps = 10;
/// A step that leaves the cone is shortened by this factor. 0.5 to 0.9.
inline constexpr double backtrack_factor = 0.8;
/// A step shorter than this means that rounding has taken over. 1e-4 to 1e-2.
inline constexpr double shortest_step = 1e-3;
/// What is left of X below this is the interior-point method's distance from the boundary. 1e-11 to
/// 1e-7.
inline constexpr double negligible_pivot = 1e-9;

// Given multipliers.

/// The Lanczos steps, and the share of the time, for the multiplier of the constant 1. 200 to
/// 2,000, and 0.05 to 0.3.
inline constexpr int krylov_limit = 1000;
inline constexpr double krylov_share = 0.1;

// Centring.

/// After a step whose squared Newton decrement, for each variable, was below this, further steps
/// hardly change the tree. 0.1 to 1.
inline constexpr double settled_decrement = 0.4;
/// Below this decrement, the point is near enough to the central path to halve the weight. 0.1 to
/// 0.5.
inline constexpr double near_path = 0.3;
/// The centre lifts only the lowest eigenvalues to the weight, so all start with a part of it. 0.1
/// to 1.
inline constexpr double first_shift = 0.3;
/// Far more than centring takes. 20 to 100.
inline constexpr int max_newton_steps = 40;
/// Relative to the multipliers, a weight below this leaves M singular in double precision. 1e-14 to
/// 1e-11.
inline constexpr double least_weight = 1e-13;

// Triangle inequalities.

/// Below this, a violation is mostly the noise of an unsettled V. 0.001 to 0.05.
inline constexpr float least_violation = 0.01F;

// Constraints.

/// A penalty that is this many times the objective's norm loses about the inverse of the bound. A
/// much larger one would lose more than that to rounding. 2^12 to 2^20.
inline constexpr double stiff_penalty = 0x1p16;
/// Where only the low-rank descent is affordable, a stiffer penalty than this would stall it. 1 to
/// 16, a power of two.
inline constexpr double soft_penalty = 4;
/// A row that is nearly a combination of others gets up to this much more weight. 8 to 256.
inline constexpr double largest_boost = 64;
/// The squares of the equalities may have this many terms, and this many in a large sparse problem.
/// 1e6 to 5e7.
inline constexpr double largest_fill = 2e7;
inline constexpr double largest_sparse_fill = 4e6;
/// Up to this size the other methods hold dense matrices, whatever the rows add. 1,200 to 3,000.
inline constexpr int largest_filled_size = 2500;
/// In a large sparse problem, a row with more variables than this gets only a linear term. 100 to
/// 1,000.
inline constexpr double longest_squared_row = 500;
/// The gap, relative to the objective's magnitude, at which the rows' multipliers are good enough.
/// 1e-9 to 1e-5.
inline constexpr double multiplier_gap = 1e-7;
/// The same, when there are no multipliers to find and the question is only feasibility. 0.01 to
/// 0.5.
inline constexpr double feasibility_gap = 0.1;
/// A row of length near 1 is redundant if the earlier ones leave less of it than this, squared.
/// 1e-20 to 1e-12.
inline constexpr double negligible_novelty = 1e-16;
/// A basis with fewer entries than this is finished even when the time is up. 1e3 to 1e6.
inline constexpr std::size_t unpolled_work = 10000;
/// So are rows with fewer entries than this in all. 2^16 to 2^20.
inline constexpr std::size_t unpolled_entries = 1 << 18;
/// With m products, one step of the method takes about 12 m² n operations. This is m² n for a step
/// that a Ctrl-C can wait for, and for one that is worth taking for a product with each variable.
/// 1e8 to 1e9, and 1e7 to 1e8.
inline constexpr double longest_step = 4e8;
inline constexpr double longest_refined_step = 4e7;
/// Once the products would have this many terms, the other rows get the factor 1. 1e6 to 2e7.
inline constexpr double largest_product_fill = 1e7;
/// A multiplier needs only the first entries of the vectors, and those only roughly. 2 to 8.
inline constexpr int multiplier_rank = 4;
/// The multipliers of the later half of these sweeps are averaged. 20 to 100, and even.
inline constexpr int multiplier_sweeps = 40;
/// The seconds for each term that a slow machine takes to build a problem, which nothing can stop.
/// 1e-7 to 4e-7.
inline constexpr double build_seconds = 2e-7;
/// A build this short is done even when the time is up. 0.01 to 0.05.
inline constexpr double negligible_build = 0.02;
/// The terms of a problem this small are merged even when the time is up. 100 to 400.
inline constexpr int largest_unpolled_size = 200;

// Cliques.

/// The dual step, in units of the largest one that the theory of the method allows. 2 to 8.
inline constexpr float clique_step = 5;
/// The steps between two searches for violated cliques, and its tries for each variable. 10 to 40,
/// and 2 to 8.
inline constexpr int steps_per_clique_search = 20;
inline constexpr int clique_tries = 4;
/// What fits the diagonal multipliers to those of the cliques. 20 to 100, and 0.5 to 0.8.
inline constexpr int clique_fitting_sweeps = 40;
inline constexpr float clique_fitting_momentum = 0.7F;

}  // namespace bqpgap::sdp::tuning
