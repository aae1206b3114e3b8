// The order of the pivots in a sparse Cholesky factorisation, and the pattern of its factor.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "bqpgap/control.hpp"
#include "linalg/sparse.hpp"

namespace bqpgap {

/// Pivots of low degree come first and have sparse columns. The rest form a dense tail.
struct Elimination {
    std::vector<int> order;  ///< The row of the matrix at each position.
    /// For each sparse column, the rising positions of its entries below the diagonal.
    std::vector<std::size_t> starts = {0};
    std::vector<int> rows;

    int sparse_columns() const { return static_cast<int>(starts.size()) - 1; }
    int tail() const { return static_cast<int>(order.size()) - sparse_columns(); }
};

/// By approximate minimum degree. Nothing, if the tail would be longer than `largest_tail`, if the
/// factor would need more than about 3 GiB, if the search would take more than `budget` nominal
/// nanoseconds, or if `control` stops it. A matrix of a few hundred rows always gets its plan. What
/// the search took is written to `cost`.
std::optional<Elimination> plan_elimination(const SparseSymmetric& A, double largest_tail,
                                            Control& control, double budget = infinity,
                                            double* cost = nullptr);

}  // namespace bqpgap
