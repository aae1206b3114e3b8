// The tuning values of the elimination engine. None of them bears on whether a result is right.
#pragma once

#include <cstddef>

namespace bqpgap::elimination::tuning {

// Tables.

/// A block stays in the second-level cache while a pass works on it. 2^14 to 2^19.
inline constexpr std::size_t block_bytes = 1 << 17;
/// A block is read from its table in runs of at least this, which prefetching needs. 2^7 to 2^12.
inline constexpr std::size_t run_bytes = 1 << 9;
/// Tracing a pass holds a block for each of its vertices. 16 to 64.
inline constexpr int pass_vertices = 32;
/// The most that the tables of one engine take, where the machine has it.
inline constexpr double memory_bytes = 1 << 30;
/// Fresh memory costs more than computing a table again. So the first run keeps this much for the
/// trace, 2^21 to 2^26, or this share of what would suit a whole trace best, 0.1 to 1.
inline constexpr double kept_bytes = 1 << 23;
inline constexpr double kept_share = 0.25;
/// With fewer blocks than this for each, starting threads costs more than it saves. 2 to 32.
inline constexpr int blocks_per_thread = 8;
/// The forecast counts on no more threads than this, as memory then sets the pace. 2 to 16.
inline constexpr int most_speedup = 4;

// The model of cost, in nominal nanoseconds.

inline constexpr double byte_cost = 0.04;   ///< Of a table, for each operation on it.
inline constexpr double lookup_cost = 0.7;  ///< Of an entry that a join collects.
inline constexpr double vertex_cost = 700;  ///< To plan, start and trace its operations.
inline constexpr double edge_cost = 60;     ///< To read it into fixed point.
inline constexpr double visit_cost = 3;     ///< Of a neighbour, in the search for an order.
/// Rounding to 32 bits is tried first if exact tables cost more than this. 1e5 to 1e8.
inline constexpr double rounding_worth = 3e6;

// Orders.

/// Wider tables would take days. 36 to 50.
inline constexpr int max_width = 44;
/// The search for an order gets this share of what the best one would cost. 0.03 to 0.3.
inline constexpr double order_share = 0.1;
/// It makes this many attempts before it calls a graph too wide. 3 to 10.
inline constexpr int first_attempts = 5;
/// After those it ends at this multiple of the attempts that the last real gain took. 2 to 10.
inline constexpr int order_patience = 6;
/// It waits for a larger budget while the best order costs more than this many budgets. 30 to 3000.
inline constexpr double order_reach = 300;
/// A larger graph gets no attempts beyond its budget, and none by least fill if it is too wide for
/// the other heuristics. 500 to 10000.
inline constexpr int small_graph = 2000;
/// A graph that was too wide is looked at again when this share of it is left. 0.5 to 0.95.
inline constexpr double retry_share = 0.8;
/// Annealing moves a vertex by up to this many widths, 1 to 4, and starts at this multiple of the
/// mean size of a table, 0.3 to 5.
inline constexpr int move_widths = 2;
inline constexpr double start_temperature = 1.5;

// Rows.

/// A row is a table over this many variables at most, its slack variables included. 12 to 24.
inline constexpr int longest_row = 20;
/// Up to this length any row is taken, as a list of the points that break it. 3 to 8.
inline constexpr int longest_listed_row = 6;
/// Setting up more squares than this would keep a time limit waiting. 5e3 to 1e5.
inline constexpr int most_squares = 20'000;

// Large neighbourhoods.

/// Above this mean degree a narrow subgraph holds too little of the graph. 8 to 20.
inline constexpr double neighbourhood_degree = 12;
/// At this width a table costs about as much as planning it. 6 to 12.
inline constexpr int neighbourhood_width = 9;
/// More parents leave smaller clusters, and so more to gain at more cost. 4 to 16.
inline constexpr int parents = 8;
/// Annealing takes this many sweeps, 30 to 300, from this multiple of the root mean square field of
/// a vertex, 0.25 to 0.5.
inline constexpr int annealing_sweeps = 100;
inline constexpr double hottest = 0.33;
/// The search ends at this multiple, 2 to 10, of the points that its last gain took, counted as at
/// least so many, 10 to 200.
inline constexpr int improver_patience = 6;
inline constexpr int first_rounds = 50;
/// It gets this share of a budget, 0.1 to 0.5, and of what closing would cost, 0.02 to 0.2.
inline constexpr double neighbourhood_share = 0.4;
inline constexpr double warm_up_share = 0.08;

}  // namespace bqpgap::elimination::tuning
