// The cycle engine's tuning values, each with its useful range. None can make a bound wrong.
#pragma once

#include <cstddef>

namespace bqpgap::cycles::tuning {

// Which problems it takes. On denser ones the SDP's bound is far stronger.

/// Any graph up to this mean degree (6 to 10),
inline constexpr double sparse_degree = 8;
/// and one up to this degree (20 to 50) that has at most this share of all edges (0.05 to 0.3).
inline constexpr double max_degree = 32;
inline constexpr double max_density = 0.12;

// The proximal method.

/// Its step, in units of 1 / the mean weight (1 to 8).
inline constexpr double step = 3;
/// Steps between two separations (10 to 60), and sweeps over the rows in each (1 to 4).
inline constexpr int steps = 25;
inline constexpr int sweeps_per_step = 2;
/// The rounds for which a row stays without a multiplier (0 to 5).
inline constexpr int max_age = 3;

// Separation.

/// A row that is violated by less is not worth its cost (0.002 to 0.1).
inline constexpr double least_violation = 0.02;
/// Added to each edge's length, so that of two paths the one with fewer edges wins (1e-4 to 0.01).
inline constexpr double hop_length = 0.002;
/// An edge this near to -1 or 1 counts as integral (1e-4 to 0.02).
inline constexpr double integral_slack = 0.001;
/// For each source of a search: the most new rows (1 to 4), and cycles to try for them (2 to 20).
inline constexpr int rows_per_source = 2;
inline constexpr int tries_per_source = 6;
/// A round may scan this many arcs for each edge of the graph (20 to 500).
inline constexpr double search_passes = 60;
/// Paths within a component may scan this many more for each of its vertices (100 to 2000).
inline constexpr double connection_arcs = 400;
/// It skips a closing edge whose ends lie on more of its new cycles than this (1 to 8).
inline constexpr int most_uses = 2;
/// Chords are not looked for from a vertex of higher degree (32 to 256).
inline constexpr int hub_degree = 64;

// Threads.

/// A thread needs this many edges to be worth its waits (1000 to 10000).
inline constexpr int edges_per_thread = 2000;
/// They all search from a component that has this many vertices for each (8 to 200).
inline constexpr int shared_component = 32;

// Rounding.

/// Its cost, as a share of that of the bound (0.05 to 0.5).
inline constexpr double heuristic_share = 0.15;
/// Makes roundings of one z differ (0.02 to 0.3).
inline constexpr double noise = 0.1;
/// For each variable (1 to 20).
inline constexpr int tabu_moves = 2;

// The course of a node.

/// It branches once this many rounds (2 to 6) close less than this share of its gap (0.05 to 0.5).
inline constexpr int window = 2;
inline constexpr double tail = 0.15;
/// The root is more patient, as every node gains from its rows (6 to 20, and 0.005 to 0.1).
inline constexpr int root_window = 12;
inline constexpr double root_tail = 0.02;
/// The LP is rebuilt at once when fixing removes this share of the vertices (0.02 to 0.2).
inline constexpr double contract_share = 0.05;
/// The simplex method takes over from a stalled proximal method whose primal and dual values differ
/// by this share of the gap (0.3 to 2), unless the LP has more nonzeros than this (1e5 to 1e6).
inline constexpr double unsolved_share = 1;
inline constexpr double simplex_nonzeros = 3e5;
/// It is given up after this many iterations for each edge (5 to 50).
inline constexpr double iterations_per_edge = 20;

// The semidefinite relaxation.

/// It is tried if cycles leave a gap of this share of the total weight at the root (0.003 to 0.03),
inline constexpr double wide_gap = 0.01;
/// and the vertices are too many for a small tree (30 to 200) but not for a proof (5e3 to 5e4).
inline constexpr int fewest_vectors = 60;
inline constexpr int most_vectors = 20000;
/// The largest dense part of the proof's factorisation (2000 to 6000).
inline constexpr double largest_tail = 4000;
/// New triangles in a round (2 to 8), and steps in a round (10 to 60).
inline constexpr int triangles_per_vertex = 4;
inline constexpr int primal_dual_steps = 30;
/// Pentagons are looked for from this round of the root on (4 to 30), among this many neighbours of
/// a vertex (16 to 64), from so many starts (2 to 16) with so many moves (4 to 16) each.
inline constexpr int first_pentagon_round = 4;
inline constexpr int pentagon_neighbours = 32;
inline constexpr int pentagon_starts = 12;
inline constexpr int pentagon_moves = 8;
/// One that is violated by less is not worth its ten edges (0.03 to 0.3).
inline constexpr double least_pentagon_violation = 0.12;
/// In units of the longest that the theory of the method allows (1 to 3).
inline constexpr double dual_step = 2;
/// The least number of rounds between proofs (4 to 16). It grows with the age of the node,
/// up to a limit (16 to 64) that ends the work on a gap that shrinks for ever.
inline constexpr int rounds_per_proof = 8;
inline constexpr int most_rounds_per_proof = 24;
/// Before a proof the vectors settle for this many sweeps (50 to 500), with momentum (0.5 to 0.9).
inline constexpr int fitting_sweeps = 100;
inline constexpr double fitting_momentum = 0.8;
/// It branches once a proof closes less than this share of the gap (0.02 to 0.3).
inline constexpr double proof_tail = 0.2;
/// Takes the place of `heuristic_share`, as the vectors say less about the best point (0.1 to 1).
inline constexpr double wide_gap_share = 0.1;

// The frontier search.

/// Its cost, as a share of that of the semidefinite rounds (0.3 to 2).
inline constexpr double frontier_share = 1;
/// Its factor is dense, so it takes no more vertices than this (1000 to 4000),
inline constexpr int most_frontier_vertices = 2500;
/// and it waits until it can afford this many factors (2 to 10).
inline constexpr double least_forms = 3;
/// Keeps the factorisation from failing, in units of the mean weight (1e-7 to 1e-3).
inline constexpr double definite_shift = 1e-5;
/// It tries up to this many corners (4 to 20), on this share of its budget (0.1 to 0.5).
inline constexpr int corners = 10;
inline constexpr double corner_share = 0.3;
/// Each gets a prefix for so much of the budget (1e5 to 1e6), within limits (100 to 1e5).
inline constexpr double narrow_cost = 2e5;
inline constexpr double least_narrow = 300, most_narrow = 20000;
/// A level may cost what is left of the budget over this (16 to 128),
inline constexpr double wide_levels = 32;
/// and its prefixes may take this much. The next level can take twice that (2^24 to 2^28).
inline constexpr std::size_t frontier_bytes = std::size_t{1} << 25;
/// In its order, a multiplier ties two vertices as this much weight does (0.3 to 3).
inline constexpr double row_tie = 1;
/// A hub has over this many times the mean degree (3 to 8).
inline constexpr double hub_factor = 4;

// Costs, in nominal nanoseconds. Work that threads share counts as one thread's part, or the other
// engines, whose turns are measured against it, would take ever more of the time.

inline constexpr double sweep_cost = 3;          ///< For each nonzero of the rows.
inline constexpr double proof_cost = 15;         ///< For each nonzero and each edge.
inline constexpr double scan_cost = 18;          ///< For each arc that separation looks at.
inline constexpr double move_cost = 150;         ///< For each move of tabu search.
inline constexpr double rounding_cost = 100;     ///< For each edge.
inline constexpr double build_cost = 300;        ///< For each edge of an LP that is set up.
inline constexpr double round_cost = 2000;       ///< For each edge, in a typical round.
inline constexpr double vector_cost = 8;         ///< For each operation on two vectors.
inline constexpr double wedge_cost = 10;         ///< For each triangle that separation looks at.
inline constexpr double eigenvalue_cost = 1000;  ///< For each nonzero of the proof's matrix.
inline constexpr double flop_cost = 0.1;         ///< In the dense part of its factorisation.
inline constexpr double prefix_cost = 50;        ///< To extend one and merge its children,
inline constexpr double slack_cost = 4;          ///< and for each row that this completes.
inline constexpr double level_prefixes = 60;     ///< Setting up a level costs as much as these.
/// For each nonzero and each edge in an iteration of HiGHS, whose every call costs some more.
inline constexpr double iteration_cost = 10;
inline constexpr int restart_iterations = 20;
/// HiGHS is called for this much work at a time, and the time limit is checked in between.
inline constexpr double slice_cost = 3e7;

}  // namespace bqpgap::cycles::tuning
