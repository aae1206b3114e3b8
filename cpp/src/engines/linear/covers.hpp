// Lifted cover inequalities (Balas, "Facets of the knapsack polytope").
//
// With z_k = 1 where v_k has the sign of its coefficient, a row says that the weights 2|a_k| of the
// ones fit a capacity. A cover C weighs more than that, so at most |C| - 1 of it are ones. A column
// outside counts h times if it weighs as much as the h heaviest of C: columns that count |C| in all
// then weigh at least what C does.
#pragma once

#include <optional>
#include <vector>

#include "engines/linear/linearisation.hpp"

namespace bqpgap::linear {

/// One that holds wherever `row` does on {-1, 1}^n and that `values` breaks, if a greedy choice
/// finds it. Its numbers are small integers.
std::optional<Row> violated_cover(const Row& row, const std::vector<double>& values);

}  // namespace bqpgap::linear
