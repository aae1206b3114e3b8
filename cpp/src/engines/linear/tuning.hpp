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

/// Of a call of HiGHS, an iteration for each line, and an entry of the dense rows at a node.
constexpr double call_cost = 4e5;
constexpr double iteration_cost_per_line = 40;
constexpr double entry_cost = 12;

/// One node in this many gets tabu search from its rounded solution, with so many moves for each
/// variable, which cost so much for each variable. From 4 to 64, and from 1 to 20.
constexpr int nodes_per_local_search = 16;
constexpr int moves_per_variable = 5;
constexpr double move_cost_per_variable = 5;

}  // namespace bqpgap::linear::tuning
