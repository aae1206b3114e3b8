#pragma once

#include "bqpgap/problem.hpp"

namespace bqpgap {

/// The step between the values of f: any two differ by a multiple of `step`, to within `noise`.
///
/// That holds for the exact values, of the stored terms and of the caller's alike. Two values
/// within the noise of each other are tied: the noise is 0 unless the terms count as fractions.
struct ValueGrid {
    double step = 0;  ///< 0 when the data have no common step.
    double noise = 0;
};

ValueGrid value_grid(const Problem& problem);

}  // namespace bqpgap
