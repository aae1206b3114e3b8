#include "sdp/low_rank_descent.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>
#include <utility>

#include "kernels/relax_rows.hpp"
#include "linalg/lapack.hpp"
#include "linalg/tridiagonal.hpp"

namespace bqpgap {
namespace {

/// The mean way of a row to its best place at the end. The relative gap is a few times this.
constexpr double converged_movement = 2e-12;
/// The momentum is revised after this many sweeps, or after as many as it remembers.
constexpr int shortest_window = 8;
constexpr double first_momentum = 0.5;
/// The rate is steady enough for a forecast after this many sweeps.
constexpr int trial_sweeps = 100;
/// A descent that persists gets the first whatever they cost. None gains much past the second.
constexpr double fewest_sweeps = 400;
constexpr double most_sweeps = 10000;
/// Plain sweeps that damp the overshoot of a descent that has not converged.
constexpr int settling_sweeps = 4;
/// Rows between polls, and between the products that serve a dense matrix.
constexpr int dense_block = 32;
constexpr int sparse_block = 2048;

/// Optimal solutions of random problems have a rank near 1.4 cbrt(n). Spare columns speed up the
/// descent. Past some thousands of rows, V staying in the cache is worth more than they are.
int choose_rank(int n) {
    constexpr int step = kernels::rank_step, largest_cached_order = 4000, thin_rank = 32;
    const int rank = step * static_cast<int>(std::ceil((2 * std::cbrt(n) + 1) / step));
    return std::min(rank, n > largest_cached_order ? thin_rank : kernels::largest_rank);
}

/// Doubles that start on a cache line, as the kernel needs.
class AlignedRows {
public:
    AlignedRows(int rows, int rank) : storage_(rank, rows + 1) {
        void* start = storage_.data();
        std::size_t spare = line;
        data_ = static_cast<double*>(std::align(line, 0, start, spare));
    }
    AlignedRows(const AlignedRows&) = delete;

    double* row(int i) const { return data_ + static_cast<std::size_t>(i) * storage_.rows(); }

private:
    static constexpr std::size_t line = kernels::rank_step * sizeof(double);
    Matrix storage_;
    double* data_;
};

class Descent {
public:
    Descent(const SparseSymmetric& C, Control& control)
        : C_(C),
          control_(control),
          n_(C.order()),
          rank_(choose_rank(n_)),
          V_(n_, rank_),
          fields_(dense_block, rank_),
          multipliers_(n_) {
        std::ranges::copy(random_direction(static_cast<std::size_t>(n_) * rank_), V_.row(0));
        for (int i = 0; i < n_; ++i) {
            const std::span row(V_.row(i), rank_);
            const double square = std::inner_product(row.begin(), row.end(), row.begin(), 0.0);
            for (double& value : row) value *= 1 / std::sqrt(square);
        }
        if (is_dense()) split_blocks();
    }

    /// A row costs about as much as this many entries more, for its square roots.
    double sweep_work() const { return rank_ * (static_cast<double>(C_.values.size()) + 16 * n_); }

    /// The root mean square of the rows' ways to their best places, weighted by their multipliers.
    double sweep(double momentum) {
        const bool dense = far_.rows() > 0;
        const SparseSymmetric& entries = dense ? near_ : C_;
        const int block = dense ? dense_block : sparse_block;
        double movement = 0;
        for (int first = 0; first < n_; first += block) {
            if (first >= sparse_block && control_.should_stop()) return infinity;
            const int last = std::min(first + block, n_);
            const kernels::RowSweep rows{entries.starts.data(),
                                         entries.columns.data(),
                                         entries.values.data(),
                                         dense ? far_fields(first, last) : nullptr,
                                         V_.row(0),
                                         rank_,
                                         first,
                                         last,
                                         momentum,
                                         multipliers_.data()};
            movement += kernels::dispatch(control_.isa(),
                                          [&]<Isa I> { return kernels::relax_rows<I>(rows); });
        }
        const double weight = std::reduce(multipliers_.begin(), multipliers_.end());
        return weight > 0 ? std::sqrt(movement / weight) : 0;
    }

    LowRankSolution solution(bool converged, int sweeps) const {
        Matrix factor(n_, rank_);
        for (int i = 0; i < n_; ++i)
            for (int k = 0; k < rank_; ++k) factor(i, k) = V_.row(i)[k];
        return {multipliers_, std::move(factor), converged, sweeps};
    }

private:
    /// A matrix product takes about a third of the time for an entry, once V outgrows the cache.
    bool is_dense() const { return n_ > 8 * dense_block && 3 * C_.values.size() > 1.0 * n_ * n_; }

    /// Only the entries within a block see rows that move during it. The rest go into one product.
    void split_blocks() {
        far_ = C_.dense();
        for (int i = 0; i < n_; ++i) {
            const int first = i / dense_block * dense_block;
            for (int j = first; j < std::min(first + dense_block, n_); ++j) {
                near_.columns.push_back(j);
                near_.values.push_back(std::exchange(far_(j, i), 0));
            }
            near_.starts.push_back(near_.values.size());
        }
    }

    const double* far_fields(int first, int last) {
        const int rows = last - first;
        lapack().dgemm("N", "N", &rank_, &rows, &n_, &fortran::one, V_.row(0), &rank_,
                       far_.column(first), &n_, &fortran::zero, fields_.row(0), &rank_);
        return fields_.row(0);
    }

    const SparseSymmetric& C_;
    Control& control_;
    int n_, rank_;
    AlignedRows V_, fields_;
    std::vector<double> multipliers_;
    SparseSymmetric near_;
    Matrix far_;
};

/// Young's theory of over-relaxation: a `rate` above the momentum tells the slowest mode of the
/// Jacobi iteration, and that tells the best momentum.
double best_momentum(double momentum, double rate) {
    if (rate <= momentum) return momentum;
    const double jacobi = (rate + momentum) / ((1 + momentum) * std::sqrt(rate));
    return 2 / (1 + std::sqrt(std::max(1 - jacobi * jacobi, 0.0))) - 1;
}

/// Keeps the memory of the momentum to a tenth of the sweeps, as early rates are not yet steady.
double momentum_cap(int sweeps) { return 1 - 10.0 / (sweeps + 20); }

}  // namespace

LowRankSolution descend_low_rank(const SparseSymmetric& C, double work_limit, bool persist,
                                 Control& control) {
    Descent descent(C, control);
    const double sweep_limit =
        std::clamp(work_limit / descent.sweep_work(), persist ? fewest_sweeps : 0, most_sweeps);
    double momentum = first_momentum, movement = descent.sweep(0);
    int sweeps = 1;
    const auto going = [&] {
        return movement > converged_movement && sweeps < sweep_limit && !control.should_stop();
    };
    while (going()) {
        const int window = std::max(shortest_window, static_cast<int>(1 / (1 - momentum)));
        const double before = movement;
        for (int k = 0; k < window && going(); ++k, ++sweeps) movement = descent.sweep(momentum);
        const double rate = std::min(std::pow(movement / before, 1.0 / window), 1.0);
        const bool hopeless = movement * std::pow(rate, 2 * sweep_limit) > converged_movement;
        if (!persist && hopeless && sweeps > trial_sweeps) break;
        // Near the best momentum the rate says little, and too much momentum looks the same.
        if (rate * rate > momentum)
            momentum =
                std::max(momentum, std::min(best_momentum(momentum, rate), momentum_cap(sweeps)));
    }
    const bool converged = movement <= converged_movement;
    for (int k = 0; k < settling_sweeps && !converged; ++k) descent.sweep(0);
    return descent.solution(converged, sweeps);
}

}  // namespace bqpgap
