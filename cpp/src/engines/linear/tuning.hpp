// The tuning values of the linear engine. None of them affects what is proven. Costs are nominal
// nanoseconds.
#pragma once

#include <cstddef>

namespace bqpgap::linear::tuning {

/// With more products than this for each variable, the LP bound is far below that of the SDP. From
/// 1 to 8.
constexpr double most_products_per_variable = 2;
/// Each node passes over the dense rows several times, with no poll. From 1e6 to 3e7.
constexpr double most_row_entries = 8e6;
/// A larger LP takes too long between two polls. From 5,000 to 50,000.
constexpr int most_variables = 20'000;

/// A row joins the LP if it is missed by this, over its largest coefficient. From 1e-7 to 1e-4.
constexpr double least_violation = 1e-6;
/// The price of missing the rows by 1, over all the costs together. From 10 to 1e4.
constexpr double elastic_price = 100;
/// Simplex iterations between two polls, and at one node for each column and row. From 50 to 1,000,
/// and from 5 to 100.
constexpr int slice_iterations = 200;
constexpr int iterations_per_line = 20;

/// The LP starts again once it has gained this many rows for each column. From 1 to 4.
constexpr std::size_t idle_rows_per_column = 1;

/// Rounds of cuts at the root and below it, the cuts in all for each variable, and their least
/// violation. From 5 to 50, from 0 to 2, from 1 to 20, and from 0.01 to 0.3.
constexpr int root_cut_rounds = 20;
constexpr int node_cut_rounds = 1;
constexpr int cuts_per_variable = 4;
constexpr double least_cover_violation = 0.05;

/// A value that is this near to 1 or -1 is whole. From 1e-7 to 1e-4.
constexpr double least_fraction = 1e-6;
/// The least that a side of a branch counts for, over the mean. From 1e-6 to 0.1.
constexpr double least_promise = 1e-3;

/// Of a call of HiGHS, an iteration for each line, and an entry of the dense rows at a node.
constexpr double call_cost = 4e5;
constexpr double iteration_cost_per_line = 40;
constexpr double entry_cost = 12;
/// A call also factors the basis, which costs so many iterations.
constexpr int call_iterations = 10;

/// Annealing from a rounded solution stays near it. From 0.01 to 0.3.
constexpr double warmth = 0.1;
/// Without it, one node in this many gets tabu search from its rounded solution, with so many moves
/// for each variable, which cost so much for each variable. From 4 to 64, and from 1 to 20.
constexpr int nodes_per_local_search = 16;
constexpr int moves_per_variable = 5;
constexpr double move_cost_per_variable = 5;

}  // namespace bqpgap::linear::tuning
