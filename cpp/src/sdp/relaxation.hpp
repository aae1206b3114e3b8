// The semidefinite relaxation of a problem. Constraints are ignored here: see lagrangian.hpp.
#pragma once

#include <span>
#include <vector>

#include "bqpgap/control.hpp"
#include "bqpgap/matrix.hpp"
#include "bqpgap/problem.hpp"

namespace bqpgap {

struct Relaxation {
    /// One for each variable, for the Q with a zero diagonal.
    std::vector<double> multipliers;
    /// Proven and finite, with the problem's constant and uncertainty in it.
    double bound = 0;
    /// V with the primal solution near VV': n + 1 unit rows, the last for the constant 1, or n rows
    /// when c = 0. Empty when there is no primal solution.
    Matrix factor;
    /// False when `control` or the budget stopped the method first.
    bool finished = false;
};

/// Picks the interior-point or the low-rank method. The bound is valid however early it stops.
/// It returns the best that it can prove within about `budget` nominal nanoseconds, which a model
/// counts and not the clock. Below about 1000 a variable, that is the bound of each term by itself.
Relaxation solve_relaxation(const Problem& problem, Control& control, double budget = infinity);

/// What any multipliers prove once they are shifted to feasibility. They are returned unshifted.
Relaxation prove_multipliers(const Problem& problem, std::span<const double> multipliers,
                             Control& control);

}  // namespace bqpgap
