// The cone of the interior-point method: a semidefinite matrix, and a number >= 0 for each row.
#pragma once

#include <vector>

#include "bqpgap/control.hpp"
#include "bqpgap/matrix.hpp"

namespace bqpgap {

/// A point or a direction: X and the rows' slacks, or Z and mu.
struct ConePoint {
    Matrix matrix;
    std::vector<double> rows;
};

double inner(const ConePoint& a, const ConePoint& b);

/// A point with the Cholesky factor that shows it to be inside the cone.
struct ConeIterate : ConePoint {
    Matrix factor;

    /// About the longest step along `direction` that stays inside, or infinity.
    double reach(const ConePoint& direction) const;

    /// Goes at most `length` along `direction`, and returns how far. If it cannot move, it returns
    /// 0 and the factor is lost.
    double advance(const ConePoint& direction, double length, Control& control);
};

}  // namespace bqpgap
