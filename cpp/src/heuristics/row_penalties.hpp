// A walk with constraints minimises f plus a weighted violation of each. A weight rises while its
// row is violated and falls while the point is feasible, so the walk keeps crossing the boundary
// (strategic oscillation).
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "bqpgap/problem.hpp"
#include "heuristics/landscape.hpp"

namespace bqpgap {

/// By how much a row with a'x - b = `excess` is violated.
inline double violation(const Constraint& row, double excess) {
    return std::max(0.0, (row.equality ? std::abs(excess) : excess) - row.tolerance);
}

class RowPenalties {
public:
    RowPenalties(const Landscape& landscape, const Problem& problem, StopPoller& poller);

    void start(const Point& x);
    /// Records that x_i has flipped to `sign`.
    void flip(int i, int sign);
    /// With `roughly`, an equality with uneven coefficients counts as met within the largest. A
    /// walk that sees few candidates seldom meets it exactly, and its weight would only ever rise.
    void adapt_weights(bool roughly = false);
    bool feasible() const;

    /// How much the penalty falls if x_i flips from `sign`.
    double gain(int i, int sign) const;
    /// Adds that to the score of each variable.
    void add_gains(const Point& x, std::vector<double>& scores) const;

private:
    struct Row {
        const Constraint* constraint;
        std::vector<int> support;
        double first_weight = 0;
        double weight = 0;
        double rough_tolerance = 0;
        Sum excess;  ///< a'x - b.

        bool holds() const { return violation(*constraint, excess.value()) == 0; }
    };

    std::vector<Row> rows_;
    /// The rows of variable i are `rows_of_[starts_[i]]` and those up to the next start.
    std::vector<std::size_t> starts_ = {0};
    std::vector<int> rows_of_;
};

}  // namespace bqpgap
