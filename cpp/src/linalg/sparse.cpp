#include "linalg/sparse.hpp"

#include <functional>
#include <numeric>

namespace bqpgap {

void SparseSymmetric::multiply(std::span<const double> diagonal, const double* x, double* y) const {
    for (int i = 0; i < order(); ++i) {
        const auto row = neighbours(i);
        y[i] = std::transform_reduce(row.begin(), row.end(), values.data() + starts[i],
                                     diagonal[i] * x[i], std::plus(),
                                     [x](int j, double value) { return value * x[j]; });
    }
}

Matrix SparseSymmetric::dense(std::span<const double> diagonal) const {
    Matrix A(order(), order());
    for (int j = 0; j < order(); ++j) {
        for (std::size_t k = starts[j]; k < starts[j + 1]; ++k) A(columns[k], j) = values[k];
        if (!diagonal.empty()) A(j, j) = diagonal[j];
    }
    return A;
}

}  // namespace bqpgap
