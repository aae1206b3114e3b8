// Inner products and norms, summed in any order.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <span>

#include "bqpgap/matrix.hpp"

namespace bqpgap {

inline std::span<const double> column_of(const Matrix& A, int j) {
    return {A.column(j), static_cast<std::size_t>(A.rows())};
}

inline double inner(std::span<const double> x, std::span<const double> y) {
    return std::transform_reduce(x.begin(), x.end(), y.begin(), 0.0);
}

inline double one_norm(std::span<const double> x) {
    return std::transform_reduce(x.begin(), x.end(), 0.0, std::plus(),
                                 [](double value) { return std::abs(value); });
}

/// For a Matrix, the Frobenius norm. The squares must not overflow.
inline double two_norm(std::span<const double> x) { return std::sqrt(inner(x, x)); }

inline double largest_entry(std::span<const double> x) {
    double largest = 0;
    for (const double value : x) largest = std::max(largest, std::abs(value));
    return largest;
}

inline bool all_finite(std::span<const double> x) {
    return std::ranges::all_of(x, [](double value) { return std::isfinite(value); });
}

}  // namespace bqpgap
