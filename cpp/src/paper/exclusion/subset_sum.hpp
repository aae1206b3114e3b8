#pragma once

#include <span>

#include "bqpgap/control.hpp"
#include "bqpgap/problem.hpp"

namespace bqpgap {

struct SignedSum {
    Point x;
    double lower = 0;    ///< Proven: no point has a smaller |u'x - target|.
    bool exact = false;  ///< Whether the square of that at x is lower^2 but for rounding.
};

/// Minimises |u'x - target| over the cube, in bounded time and memory. It is exact for up to 40
/// terms, for multiples of a common step that add up to about a million steps, and whenever it
/// finds a sum that misses by no more than rounding.
SignedSum nearest_signed_sum(std::span<const double> u, double target, Control& control);

}  // namespace bqpgap
