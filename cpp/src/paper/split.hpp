// The objective as a convex part less a part of low rank.
#pragma once

#include <span>

#include "bqpgap/control.hpp"
#include "bqpgap/matrix.hpp"
#include "bqpgap/problem.hpp"

namespace bqpgap {

/// Error bounds are themselves sums of rounded positive terms. This covers that many times over.
inline constexpr double margin_of_margins = 1.01;

/// Proven of the doubles held here: f(x) >= floor + x'Mx + 2c'x - |W'x|^2 on the cube, and
/// M + deficit * I is semidefinite.
struct Split {
    Matrix W, M;
    double floor = 0;
    double deficit = 0;
};

/// With k columns in U and t = eigenvalues[k], W = U diag(sqrt(t - eigenvalues)) and
/// M = Q + diag(multipliers - t) + WW'. The deficit is tiny if these are true eigenpairs.
Split split(const Problem& problem, std::span<const double> multipliers,
            std::span<const double> eigenvalues, const Matrix& U, Control& control);

}  // namespace bqpgap
