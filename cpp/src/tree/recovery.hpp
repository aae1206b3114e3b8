// A QUBO is often a model with a row, multiplied out. With a guessed penalty p, which is 0 on the
// row and at least 1 off it, let h = f - d * p exactly. Off the row f >= min h + d. If a point on
// the row is no worse than that, then f has a minimiser on the row, where it equals f - P * p for
// any P. A wrong guess, or a penalty that is too small, only fails this test.
#pragma once

#include <optional>

#include "bqpgap/control.hpp"
#include "bqpgap/problem.hpp"

namespace bqpgap {

struct Recovered {
    /// It has one row, on which it equals the given problem, and the same minimum.
    Problem problem;
    /// It meets the row, and is no worse than any point that does not.
    Point x;
};

std::optional<Recovered> recover_row(const Problem& problem, Control& control);

}  // namespace bqpgap
