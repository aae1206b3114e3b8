#include "sdp/mixing_rows.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>
#include <utility>

#include "kernels/relax_rows.hpp"
#include "linalg/colouring.hpp"
#include "linalg/lapack.hpp"
#include "sdp/tuning.hpp"

namespace bqpgap {

// Optimal solutions of random problems have a rank near 1.4 cbrt(n). Spare columns speed up the
// descent. Past some thousands of rows, V staying in the cache is worth more than they are.
int mixing_rank(int order) {
    constexpr int step = kernels::rank_step, largest_cached_order = 4000, thin_rank = 32;
    const int rank = step * static_cast<int>(std::ceil((2 * std::cbrt(order) + 1) / step));
    return std::min(rank, order > largest_cached_order ? thin_rank : kernels::largest_rank);
}

// A row costs about as much as 16 entries more, for its square roots.
double sweep_work(const SparseSymmetric& C) {
    return mixing_rank(C.order()) * (static_cast<double>(C.values.size()) + 16.0 * C.order());
}

bool is_swept_by_blocks(const SparseSymmetric& C) {
    const int n = C.order();
    return n > 8 * sdp::tuning::dense_block && 3 * C.values.size() > 1.0 * n * n;
}

MixingRows::MixingRows(const SparseSymmetric& C, int threads)
    : C_(C),
      n_(C.order()),
      rank_(mixing_rank(n_)),
      fields_(std::size_t{sdp::tuning::dense_block} * rank_),
      multipliers_(n_) {
    V_.reserve(static_cast<std::size_t>(n_) * rank_);
    std::minstd_rand random;
    for (int i = 0; i < n_; ++i) {
        for (int k = 0; k < rank_; ++k)
            V_.push_back(static_cast<double>(random()) / std::minstd_rand::max() - 0.5);
        const std::span row = std::span(V_).last(rank_);
        const double square = std::inner_product(row.begin(), row.end(), row.begin(), 0.0);
        for (double& value : row) value *= 1 / std::sqrt(square);
    }
    if (is_swept_by_blocks(C)) {
        split_blocks();
    } else if (threads > 1 && sweep_work(C) >= sdp::tuning::least_shared_sweep) {
        colours_ = colour_classes(C);
        const double shares = sweep_work(C) / double(colours_.size()) / sdp::tuning::least_share;
        if (shares >= 2)
            team_ = std::make_unique<Team>(static_cast<int>(std::min<double>(threads, shares)));
    }
}

double MixingRows::sweep(double momentum, Control& control) {
    const double movement =
        team_ ? sweep_by_colours(momentum, control) : sweep_in_order(momentum, control);
    if (movement == infinity) return infinity;
    const double weight = std::reduce(multipliers_.begin(), multipliers_.end());
    return weight > 0 ? std::sqrt(movement / weight) : 0;
}

double MixingRows::sweep_in_order(double momentum, Control& control) {
    const int block = far_.rows() > 0 ? sdp::tuning::dense_block : sdp::tuning::sparse_block;
    double movement = 0;
    for (int first = 0; first < n_; first += block) {
        if (first >= sdp::tuning::sparse_block && control.should_stop()) return infinity;
        movement += relax(nullptr, first, std::min(first + block, n_), momentum, control);
    }
    return movement;
}

double MixingRows::sweep_by_colours(double momentum, Control& control) {
    const double least_rows = sdp::tuning::least_share * n_ / sweep_work(C_);
    double movement = 0;
    for (const std::vector<int>& rows : colours_) {
        const int count = static_cast<int>(rows.size());
        const int threads = std::clamp(static_cast<int>(count / least_rows), 1, team_->size());
        const int shares = threads * (1 + count / threads / sdp::tuning::sparse_block);
        const int each = (count + shares - 1) / shares;
        std::vector<double> movements(shares, infinity);
        team_->run(shares, [&](int k) {
            if (n_ > sdp::tuning::sparse_block && control.should_stop()) return;
            movements[k] =
                relax(rows.data(), k * each, std::min((k + 1) * each, count), momentum, control);
        });
        movement += std::reduce(movements.begin(), movements.end());
    }
    return movement;
}

double MixingRows::relax(const int* rows, int first, int last, double momentum,
                         const Control& control) {
    const bool dense = far_.rows() > 0;
    const SparseSymmetric& entries = dense ? near_ : C_;
    const kernels::RowSweep sweep{entries.starts.data(),
                                  entries.columns.data(),
                                  entries.values.data(),
                                  dense ? far_fields(first, last) : nullptr,
                                  V_.data(),
                                  rank_,
                                  rows,
                                  first,
                                  last,
                                  momentum,
                                  multipliers_.data()};
    return kernels::dispatch(control.isa(), [&]<Isa I> { return kernels::relax_rows<I>(sweep); });
}

Matrix MixingRows::factor() const {
    Matrix factor(n_, rank_);
    const double* entry = V_.data();
    for (int i = 0; i < n_; ++i)
        for (int k = 0; k < rank_; ++k) factor(i, k) = *entry++;
    return factor;
}

/// Only the entries within a block see rows that move during it. The rest go into one product.
void MixingRows::split_blocks() {
    far_ = C_.dense();
    for (int i = 0; i < n_; ++i) {
        const int first = i / sdp::tuning::dense_block * sdp::tuning::dense_block;
        for (int j = first; j < std::min(first + sdp::tuning::dense_block, n_); ++j) {
            near_.columns.push_back(j);
            near_.values.push_back(std::exchange(far_(j, i), 0));
        }
        near_.starts.push_back(near_.values.size());
    }
}

const double* MixingRows::far_fields(int first, int last) {
    const int rows = last - first;
    lapack().dgemm("N", "N", &rank_, &rows, &n_, &fortran::one, V_.data(), &rank_,
                   far_.column(first), &n_, &fortran::zero, fields_.data(), &rank_);
    return fields_.data();
}

}  // namespace bqpgap
