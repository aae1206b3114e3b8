// What can be said of a problem at a glance, without any search.
#pragma once

#include <algorithm>

#include "bqpgap/problem.hpp"
#include "linalg/rounding.hpp"

namespace bqpgap {

/// Above f at every point.
inline double ceiling(const Problem& problem) {
    return round_up(add_up(problem.constant(), add_up(problem.magnitude(), problem.uncertainty())));
}

/// Not above f at any point.
inline double trivial_bound(const Problem& problem) {
    return add_down(problem.constant(), -add_up(problem.magnitude(), problem.uncertainty()));
}

inline int count_inequalities(const Problem& problem) {
    return static_cast<int>(
        std::ranges::count(problem.constraints(), false, &Constraint::equality));
}

/// Whether the range of some quadratic constraint leaves no point that satisfies it.
inline bool has_unreachable_constraint(const Problem& problem) {
    return std::ranges::any_of(problem.quadratic_constraints(), [](const QuadraticConstraint& row) {
        return trivial_bound(row.function) > row.tolerance ||
               (row.equality && ceiling(row.function) <= -row.tolerance);
    });
}

}  // namespace bqpgap
