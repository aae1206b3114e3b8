// Guesses the rows whose penalties were multiplied out into a QUBO.
#pragma once

#include <vector>

#include "presolve/hidden_row.hpp"

namespace bqpgap {

/// One row over all the variables, or groups, or none. `offset` is a constant that has been taken
/// out of the problem. No guess is made if `control` stops it.
std::vector<HiddenRow> find_hidden_rows(const Problem& problem, double offset, Control& control);

/// The rows that x breaks beyond doubt.
std::vector<WholeRow> broken_rows(const std::vector<HiddenRow>& rows, const Point& x);

}  // namespace bqpgap
