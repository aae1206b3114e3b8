#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "bqpgap/matrix.hpp"

namespace bqpgap {

/// A symmetric matrix with a zero diagonal, by rows. Both triangles are stored.
struct SparseSymmetric {
    std::vector<std::size_t> starts = {0};
    std::vector<int> columns;
    std::vector<double> values;

    int order() const { return static_cast<int>(starts.size()) - 1; }
    std::span<const int> neighbours(int i) const {
        return {columns.data() + starts[i], columns.data() + starts[i + 1]};
    }

    /// Writes (this + diag(diagonal)) x to y.
    void multiply(std::span<const double> diagonal, const double* x, double* y) const;
    /// this + diag(diagonal), or with a zero diagonal if none is given.
    Matrix dense(std::span<const double> diagonal = {}) const;
};

}  // namespace bqpgap
