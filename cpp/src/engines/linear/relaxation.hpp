#pragma once

#include <vector>

#include "bqpgap/control.hpp"
#include "engines/linear/linearisation.hpp"

namespace bqpgap::linear {

/// As far as the LP got. It proves nothing by itself.
struct Solved {
    std::vector<double> values;       ///< Of the columns.
    std::vector<double> multipliers;  ///< Of all the rows.
    double cost = 0;
    bool cut_short = false;  ///< By the budget.
};

/// Solves the LP from the rows `first`, and adds the others as they are violated.
Solved solve_lp(const Linearisation& form, const std::vector<int>& first, double budget,
                Control& control);

}  // namespace bqpgap::linear
