// The objective as a linear function of v = (x, the products x_i x_j that it has), in [-1, 1].
//
// For any multipliers m >= 0 of rows a'v <= side, a feasible point has
//
//     f >= constant - m'side + d'v >= constant - m'side - sum of |d_k|,    d = costs + A'm,
//
// and 2|d_k| more where v_k has the sign of d_k. The LP only suggests m (Neumaier and Shcherbina,
// "Safe bounds in linear and mixed-integer linear programming").
#pragma once

#include <utility>
#include <vector>

#include "bqpgap/problem.hpp"

namespace bqpgap::linear {

struct Row {
    std::vector<int> columns;
    std::vector<double> coefficients;
    double side = 0;
    double scale = 1;  ///< About its largest coefficient.
};

struct DualBound {
    double bound;  ///< On the exact f.
    /// d. Where v_k has its sign, f is at least `bound` + 2|d_k|. It is 0 for a fixed variable.
    std::vector<double> reduced_costs;
};

struct Linearisation {
    explicit Linearisation(const Problem& problem);

    /// With one multiplier for each row, and a value or 0 for each column.
    DualBound prove(const std::vector<double>& multipliers, const Point& fixed) const;

    double constant;  ///< Less the uncertainty of the coefficients.
    std::vector<double> costs;
    std::vector<std::pair<int, int>> pairs;  ///< Of each column: y_i y_j, with y = (x, 1).
    /// First those of the problem. Then, for each product, the two inequalities of McCormick that
    /// its cost presses it against. Then any cuts.
    std::vector<Row> rows;
    int given_rows = 0;
};

}  // namespace bqpgap::linear
