#pragma once

#include <memory>
#include <vector>

#include "bqpgap/control.hpp"
#include "bqpgap/matrix.hpp"
#include "linalg/sparse.hpp"
#include "runtime/aligned.hpp"
#include "runtime/team.hpp"

namespace bqpgap {

/// The number of columns of V for a graph of this order.
int mixing_rank(int order);

/// The multiplications of a sweep.
double sweep_work(const SparseSymmetric& C);

/// Whether a sweep uses matrix products. They take about a third of the time for an entry, once V
/// outgrows the cache.
bool is_swept_by_blocks(const SparseSymmetric& C);

/// The unit rows of V, and the sweep of the mixing method that moves each to its best place.
class MixingRows {
public:
    /// Starts from random rows, the same on every call. C must outlive it. A large sparse one
    /// is swept on up to so many threads.
    MixingRows(const SparseSymmetric& C, int threads);

    /// The root mean square of the rows' ways to their best places, weighted by their multipliers.
    /// Infinity, if `control` stopped the sweep of a large graph.
    double sweep(double momentum, Control& control);

    int order() const { return n_; }
    /// V, row after row.
    AlignedVector<double>& entries() { return V_; }
    Matrix factor() const;
    const std::vector<double>& multipliers() const { return multipliers_; }

private:
    /// These return the sum that `kernels::relax_rows` does.
    double sweep_in_order(double momentum, Control& control);
    double sweep_by_colours(double momentum, Control& control);
    double relax(const int* rows, int first, int last, double momentum, const Control& control);

    void split_blocks();
    const double* far_fields(int first, int last);

    const SparseSymmetric& C_;
    int n_, rank_;
    AlignedVector<double> V_, fields_;
    std::vector<double> multipliers_;
    SparseSymmetric near_;
    Matrix far_;
    /// With threads. The rows of one colour do not read each other, so they move at once.
    std::vector<std::vector<int>> colours_;
    std::unique_ptr<Team> team_;
};

}  // namespace bqpgap
