#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "bqpgap/matrix.hpp"

namespace bqpgap {

/// A triangle inequality with its multiplier. With z_k = signs[k] * y[variables[k]], the slack
/// 1 + z_0 z_1 + z_0 z_2 + z_1 z_2 is 4 where all three are equal, and 0 elsewhere on the cube.
struct Triangle {
    std::array<std::int16_t, 3> variables;
    std::array<std::int8_t, 3> signs;
    float multiplier = 0;

    /// Sorts the variables and makes the last sign 1, so that equal inequalities look equal.
    void normalise();
};

/// Multipliers of both kinds, for the matrix C of `homogeneous_matrix`.
struct Multipliers {
    std::vector<double> diagonal;
    std::vector<Triangle> triangles;
    /// The power of two that the triangles' multipliers are counted in.
    double unit = 1;

    /// Takes multiplier * (slack - 1) off y'Cy for each triangle, and sums those multipliers.
    double subtract_slacks(Matrix& C) const;
};

}  // namespace bqpgap
