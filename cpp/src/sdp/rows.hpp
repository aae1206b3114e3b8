// What linear constraints say on their own, before the objective is looked at.
#pragma once

#include <optional>
#include <vector>

#include "bqpgap/control.hpp"
#include "bqpgap/problem.hpp"

namespace bqpgap {

/// Rows that hold, within their tolerances, at every feasible point. Each has a length near 1.
struct Rows {
    std::vector<Constraint> equalities;  ///< Linearly independent.
    /// For each equality, the squared length of its part that is orthogonal to those before it.
    std::vector<double> novelty;
    /// Inequalities that leave room for only the least value of a'x, and so fix their variables.
    std::vector<Constraint> forcing;
    std::vector<Constraint> inequalities;  ///< The others that some point of the cube violates.
};

/// The row with both sides negated.
Constraint negated(Constraint row);

/// Nothing, if the rows are proven to have no common point in the cube.
std::optional<Rows> classify_rows(const Problem& problem, Control& control);

}  // namespace bqpgap
