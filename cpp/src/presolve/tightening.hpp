// Presolve on rows for those who want every feasible point, and not just one optimum.
#pragma once

#include "bqpgap/control.hpp"
#include "bqpgap/problem.hpp"
#include "model/restriction.hpp"

namespace bqpgap {

struct Tightened {
    /// The same variables, objective and feasible points, with the rows that presolve leaves.
    Problem problem;
    /// Every feasible point meets it. The rows say so too.
    Restriction restriction;
    bool infeasible = false;
};

/// If `control` stops it, the rows stay as they are.
Tightened tighten_rows(const Problem& problem, Control& control);

}  // namespace bqpgap
