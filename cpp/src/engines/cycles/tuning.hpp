// The cycle engine's tuning values, each with its useful range. None can make a bound wrong.
#pragma once

namespace bqpgap::cycles::tuning {

// Which problems it takes. On denser ones the SDP's bound is far stronger.

/// Any graph up to this mean degree (6 to 10),
inline constexpr double sparse_degree = 8;
/// and one up to this degree (20 to 50) that has at most this share of all edges (0.05 to 0.3).
inline constexpr double max_degree = 32;
inline constexpr double max_density = 0.12;

// The proximal method.

/// Its step, in units of 1 / the mean weight (1 to 8).
inline constexpr double step = 2;
/// Steps between two separations (10 to 60), and sweeps over the rows in each (1 to 4).
inline constexpr int steps = 20;
inline constexpr int sweeps_per_step = 2;
/// The curvature counts clamped edges too, so a multiplier may go further than it says (1 to 1.8).
inline constexpr double over_relaxation = 1;
/// The rounds for which a row stays without a multiplier (0 to 5).
inline constexpr int max_age = 1;

// Separation.

/// A row that is violated by less is not worth its cost (0.002 to 0.1).
inline constexpr double least_violation = 0.02;
/// Added to each edge's length, so that of two paths the one with fewer edges wins (1e-4 to 0.01).
inline constexpr double hop_length = 0.002;
/// An edge this near to -1 or 1 counts as integral (1e-4 to 0.02).
inline constexpr double integral_slack = 0.001;
/// Short searches start from one vertex in this many (1 to 4).
inline constexpr int source_stride = 1;
/// One ends after this many vertices (20 to 200), this many arcs for each of those (8 to 64), or
/// this many closing edges (2 to 20).
inline constexpr int reach = 40;
inline constexpr double arcs_per_vertex = 16;
inline constexpr int closings = 6;
/// New rows for each source (1 to 4).
inline constexpr int rows_per_search = 2;
/// The full search runs if the short ones find fewer rows for each vertex than this (0.01 to 0.5).
inline constexpr double few_rows = 0.1;
/// It may scan this many arcs for each edge of the graph (20 to 500).
inline constexpr double full_search_passes = 100;
/// It skips a closing edge whose ends lie on more of its new cycles than this (0 to 4).
inline constexpr int most_uses = 1;
/// Chords are not looked for from a vertex of higher degree (32 to 256).
inline constexpr int hub_degree = 64;

// Rounding.

/// Its cost, as a share of that of the bound (0.05 to 0.5).
inline constexpr double heuristic_share = 0.15;
/// Makes roundings of one z differ (0.02 to 0.3).
inline constexpr double noise = 0.1;
/// For each variable (1 to 20).
inline constexpr int tabu_moves = 2;

// The course of a node.

/// It branches once this many rounds (2 to 6) close less than this share of its gap (0.05 to 0.5).
inline constexpr int window = 3;
inline constexpr double tail = 0.1;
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

// Costs, in nominal nanoseconds.

inline constexpr double sweep_cost = 3;       ///< For each nonzero of the rows.
inline constexpr double proof_cost = 15;      ///< For each nonzero and each edge.
inline constexpr double scan_cost = 18;       ///< For each arc that separation looks at.
inline constexpr double move_cost = 150;      ///< For each move of tabu search.
inline constexpr double rounding_cost = 100;  ///< For each edge.
inline constexpr double build_cost = 300;     ///< For each edge of an LP that is set up.
inline constexpr double round_cost = 2000;    ///< For each edge, in a typical round.
/// For each nonzero and each edge in an iteration of HiGHS, whose every call costs some more.
inline constexpr double iteration_cost = 10;
inline constexpr int restart_iterations = 20;
/// HiGHS is called for this much work at a time, and the time limit is checked in between.
inline constexpr double slice_cost = 3e7;

}  // namespace bqpgap::cycles::tuning
