// The LP of the whole problem, kept from node to node. A node only moves the bounds of the columns,
// so the last basis stays dual feasible, and a cut holds everywhere.
#pragma once

#include <optional>
#include <vector>

#include "bqpgap/control.hpp"
#include "engines/linear/linearisation.hpp"
#include "lp/linear_program.hpp"

namespace bqpgap::linear {

/// As far as the LP got. It proves nothing by itself.
struct Solved {
    std::vector<double> values;       ///< Of the columns.
    std::vector<double> multipliers;  ///< Of all the rows.
    double cost = 0;
    bool cut_short = false;  ///< By the budget.
};

class Relaxation {
public:
    explicit Relaxation(const Problem& problem);

    /// With the cuts so far.
    const Linearisation& form() const { return form_; }
    /// `fixed` has a value or 0 for each column. Rows join the LP as they are violated, and so do
    /// new cuts for so many rounds.
    Solved solve(const Point& fixed, int cut_rounds, double budget, Control& control);

private:
    void restart(const std::vector<int>& rows);
    void take(const std::vector<int>& rows);
    /// The rows that are not in the LP and are violated, the worst first.
    std::vector<int> violated_rows(const std::vector<double>& values) const;
    /// Adds cuts to the form, and returns them.
    std::vector<int> separate(const Solved& solved);

    Linearisation form_;
    double cost_scale_;
    std::optional<LinearProgram> program_;
    std::vector<int> taken_;  ///< The rows of the LP.
    std::vector<int> kept_;   ///< Those that it is to start again with.
    std::vector<bool> is_taken_;
    int cuts_left_;
};

}  // namespace bqpgap::linear
