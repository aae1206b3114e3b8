#pragma once

#include <vector>

#include "bqpgap/control.hpp"
#include "bqpgap/matrix.hpp"
#include "linalg/sparse.hpp"
#include "runtime/aligned.hpp"

namespace bqpgap {

/// The number of columns of V for a graph of this order.
int mixing_rank(int order);

/// Whether a sweep uses matrix products. They take about a third of the time for an entry, once V
/// outgrows the cache.
bool is_swept_by_blocks(const SparseSymmetric& C);

/// The unit rows of V, and the sweep of the mixing method that moves each to its best place.
class MixingRows {
public:
    /// Starts from random rows, the same on every call. C must outlive it.
    explicit MixingRows(const SparseSymmetric& C);

    /// The root mean square of the rows' ways to their best places, weighted by their multipliers.
    /// Infinity, if `control` stopped the sweep of a large graph.
    double sweep(double momentum, Control& control);

    int order() const { return n_; }
    /// V, row after row.
    AlignedVector<double>& entries() { return V_; }
    Matrix factor() const;
    const std::vector<double>& multipliers() const { return multipliers_; }

private:
    void split_blocks();
    const double* far_fields(int first, int last);

    const SparseSymmetric& C_;
    int n_, rank_;
    AlignedVector<double> V_, fields_;
    std::vector<double> multipliers_;
    SparseSymmetric near_;
    Matrix far_;
};

}  // namespace bqpgap
