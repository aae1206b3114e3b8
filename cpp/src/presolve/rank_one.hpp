// The penalty of one row over all the variables, such as a cardinality or a knapsack.
#pragma once

#include <optional>
#include <vector>

#include "presolve/hidden_row.hpp"

namespace bqpgap {

/// The row that fits the couplings best, if they are nearly of rank one. Every pair must be
/// coupled.
std::optional<HiddenRow> fit_rank_one(const Problem& problem);

/// The weights at which the penalty of a row over all the variables is just this share of the
/// couplings or more, with nothing left over. Every pair must be coupled.
std::vector<double> exact_weights(const Problem& problem, const WholeRow& row, double share);

}  // namespace bqpgap
