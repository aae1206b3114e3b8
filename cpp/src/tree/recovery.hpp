// A QUBO is often a model with rows, multiplied out. Presolve guesses the rows, and this imposes
// them only once it is proven that f has a minimiser on them. There f equals the model, which is f
// less the guessed penalties, exactly. A wrong guess, or a penalty that is too small, only fails
// the proof.
//
// The first proof is by single flips: see presolve/enforcement.hpp. For the second, take from f a
// part of the penalties, which is at least d off the rows, and call the rest h. Off the rows
// f >= h + d. So it is enough that no point there has an h below the best value on them less d,
// which is a far smaller search than that of f.
#pragma once

#include <optional>
#include <vector>

#include "presolve/hidden_row.hpp"
#include "presolve/scaling.hpp"

namespace bqpgap {

/// In the terms of the scaled problem.
struct Recovery {
    /// The guess, if some point meets it.
    std::vector<HiddenRow> rows;
    /// It has the rows, on which it equals the problem, and the same minimum.
    std::optional<Problem> model;
    /// The best point that was met on the rows, and a bound on the problem.
    std::optional<Point> x;
    double bound = -infinity;
};

Recovery recover_rows(const Scaled& scaled, Control& control);

}  // namespace bqpgap
