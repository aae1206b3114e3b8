// The tuning values of the improved bound, each with its useful range.
// No proof depends on them.
#pragma once

namespace bqpgap::paper::tuning {

// The steps of a bound.

/// The shares of the time left that the steps may take. The rest is for the steps after them. 0.5
/// to 0.95 each.
inline constexpr double sdp_share = 0.9;
inline constexpr double rounding_share = 0.5;
inline constexpr double theorem_share = 0.5;
/// A level below the nullity is asked for to save time, so δ gets no more than this. 0.01 to 1.
inline constexpr double side_search_seconds = 0.1;
/// The hyperplane roundings that tabu search starts from. 1 to 32.
inline constexpr int roundings = 8;
/// A gap below this share of the magnitude may be the SDP solver's error alone. 1e-7 to 1e-3.
inline constexpr double solver_gap = 1e-5;

// The nullity.

/// No relative eigenvalue beyond this is a zero, even from a loosely solved SDP. 1e-3 to 0.05.
inline constexpr double largest_zero = 1e-2;
/// Relative eigenvalues below this are all alike: a well solved SDP leaves errors of this size.
/// 1e-10 to 1e-6.
inline constexpr double solver_noise = 1e-8;
/// An eigenvalue this many times the lowest, which shows the solver's error, is no such error. 1e3
/// to 1e6.
inline constexpr double clear_of_error = 1e5;

// Eigenvalues.

/// Up to this order all eigenvalues are computed, in under a second. 600 to 2,000.
inline constexpr int largest_reduced_order = 1200;
/// A reduction of this order takes some milliseconds. It is done even when the time is up, so that
/// the result is complete. 128 to 600.
inline constexpr int largest_unpolled_order = 368;
/// Beyond this order, the search gains less than the error of the SDP, and M takes much memory.
/// 2,000 to 4,000.
inline constexpr int largest_spectrum_order = 3000;
/// The eigenvalues to compute past the expected nullity, so that its jump shows. 2 to 10.
inline constexpr int spare_values = 4;
/// Subspace iteration is for a few eigenvalues. 50 to 200.
inline constexpr int most_values = 100;
/// Inverse iteration is quadratic in the size of a cluster, so beyond this all vectors are cheaper.
/// 16 to 64.
inline constexpr int few_vectors = 32;
/// Extra vectors keep the wanted eigenvalues away from the edge of the filter. 4 to 16.
inline constexpr int guard_vectors = 8;
/// Products between two orthogonalisations. 10 to 50.
inline constexpr int filter_degree = 30;
/// Eigenvalues that have not settled after this many filters are too crowded to be of use. 20 to
/// 100.
inline constexpr int most_filter_rounds = 40;
/// The iteration ends when the last wanted eigenvalue moves by less than this, relatively. 1e-12 to
/// 1e-8.
inline constexpr double settled_eigenvalue = 1e-10;
/// The filter's interval reaches this share of the spectrum's width past it, against overflow.
/// 0.001 to 0.1.
inline constexpr double filter_overshoot = 0.01;

// The convex form.

/// A shift that leaves S indefinite is multiplied by this. 2 to 10.
inline constexpr double shift_growth = 3;
/// Enough to grow from one rounding of the data to the data themselves. 35 to 60.
inline constexpr int max_factorisations = 40;
/// A minimiser with |g|² below this many times n is near enough to the sphere. 1.01 to 1.5.
inline constexpr double sphere_slack = 1.1;

// Low-rank maxima.

/// Steps for the box as a method, which it seldom needs, and as the start of a long search. 1e4 to
/// 1e6, and 50 to 1,000.
inline constexpr int box_iterations = 200'000;
inline constexpr int quick_box_iterations = 200;
/// Above this rank the exclusion search takes too long to prove even its first target. 14 to 22.
inline constexpr int largest_useful_rank = 18;
/// A search that may cost more seconds than this gets cheaper bounds first. It is not run for a gap
/// below `idle_gap`, such as the noise of an SDP leaves in a hyperplane. 0.1 to 10, and 1e-9 to
/// 1e-6.
inline constexpr double long_cost = 1;
inline constexpr double idle_gap = 1e-7;
/// The first blocks have this many more rows than columns, and each round adds as many again. 5 to
/// 20.
inline constexpr int block_growth = 10;
/// The box has converged when its dual and primal values agree to this share. 1e-15 to 1e-12.
inline constexpr double box_tolerance = 1e-14;
/// A bound costs as much as a step, so it is taken only now and then. 4 to 32.
inline constexpr int steps_between_bounds = 8;
/// Columns whose inner products sum to less than this share of the longest one's square count as
/// orthogonal, as those of a level bound are. 1e-12 to 1e-8.
inline constexpr double orthogonal_share = 1e-10;

}  // namespace bqpgap::paper::tuning
