#pragma once

#include <optional>
#include <vector>

#include "bqpgap/control.hpp"
#include "bqpgap/problem.hpp"
#include "model/restriction.hpp"

namespace bqpgap {

/// A problem with linear rows, cut down to independent pieces whose minima add up to its own,
/// exactly. The first piece has the constant, and all that no row reaches. Each other has rows.
struct RowReduction {
    /// Nothing, if no rule applies, or one would round, or `control` stops the work.
    static std::optional<RowReduction> of(const Problem& problem, Control& control);

    /// From a point of each piece, one of the problem with the sum of their values.
    Point lift(const std::vector<Point>& points) const;
    /// From a feasible point, a feasible one of each piece, such that their lift is no worse.
    std::vector<Point> project(const Point& x) const;

    Restriction restriction;
    std::vector<Problem> pieces;
    std::vector<std::vector<int>> variables;  ///< Of each piece, among the free ones.
    /// Rows that no point meets together, if that was shown. One piece is then infeasible.
    std::vector<int> conflict;
};

}  // namespace bqpgap
