#pragma once

#include "bqpgap/problem.hpp"

namespace bqpgap {

/// The step between the values of f: any two differ by a multiple of `step`, to within `noise`.
///
/// That holds for the exact values, of the stored f and of the caller's alike. The rounding of
/// Problem::evaluate is not in `noise`.
struct ValueGrid {
    double step = 0;   ///< 0 when the data have no common step.
    double noise = 0;  ///< 0 for integer data; a few roundings for data such as 0.1 * integers.
};

ValueGrid value_grid(const Problem& problem);

}  // namespace bqpgap
