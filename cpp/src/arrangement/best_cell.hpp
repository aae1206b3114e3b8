#pragma once

#include <span>

#include "bqpgap/control.hpp"
#include "bqpgap/matrix.hpp"
#include "bqpgap/problem.hpp"

namespace bqpgap {

struct BestCell {
    Point x;                ///< Every entry is 1 or -1.
    double margin = 0;      ///< When finished, no point beats the exact value of x by more.
    bool finished = false;  ///< Otherwise x is only the best so far, and proves nothing.
};

/// Maximises |W'x|^2 + 2a'x over the cube by visiting every cell of the hyperplanes a + Wz = 0.
BestCell best_cell(const Matrix& W, std::span<const double> a, Control& control);

}  // namespace bqpgap
