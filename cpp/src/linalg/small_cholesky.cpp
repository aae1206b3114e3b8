#include "linalg/small_cholesky.hpp"

#include <algorithm>

#include "kernels/cholesky.hpp"
#include "linalg/blocked_cholesky.hpp"
#include "linalg/dense.hpp"
#include "runtime/aligned.hpp"

namespace bqpgap {
namespace {

/// Above this order the matrix leaves the cache, and LAPACK's blocking wins.
constexpr int largest_small_order = 400;
/// LAPACK inverts a matrix of this order in some 30 ms.
constexpr int largest_unpolled_inverse = 1000;

bool is_small(const Matrix& A, Isa isa) {
    return A.rows() <= largest_small_order && isa != Isa::portable;
}

/// The lower triangle of a matrix, continued by the identity to whole vectors.
class Padded {
public:
    Padded(const Matrix& A, int copies) {
        constexpr int unit = kernels::square_padding;
        const int n = A.rows(), order = (n + unit - 1) / unit * unit;
        // With an odd number of cache lines in a column, a row spreads over the whole cache.
        const int stride = order | unit;
        entries_.resize(std::size_t(copies) * stride * order);
        square = {entries_.data(), order, stride};
        for (int j = 0; j < n; ++j) std::copy_n(A.column(j) + j, n - j, diagonal(j));
        for (int j = n; j < order; ++j) *diagonal(j) = 1;
    }

    double* diagonal(int j) { return square.entries + std::size_t(j) * (square.stride + 1); }
    double* second_copy() { return square.entries + std::size_t(square.stride) * square.order; }

    kernels::Square square{};

private:
    AlignedVector<double> entries_;
};

}  // namespace

bool quick_cholesky(Matrix& A, Control& control) {
    const Isa isa = control.isa();
    if (!is_small(A, isa)) return blocked_cholesky(A, control);
    Padded padded(A, 1);
    if (!kernels::dispatch(isa, [&]<Isa I> { return kernels::factor_square<I>(padded.square); }))
        return false;
    for (int j = 0; j < A.rows(); ++j) std::copy_n(padded.diagonal(j), A.rows() - j, &A(j, j));
    return true;
}

void quick_cholesky_invert(Matrix& L, Isa isa) {
    if (!is_small(L, isa)) return cholesky_invert(L);
    Padded padded(L, 2);
    kernels::dispatch(
        isa, [&]<Isa I> { kernels::invert_square<I>(padded.square, padded.second_copy()); });
    for (int j = 0; j < L.rows(); ++j)
        for (int i = j; i < L.rows(); ++i) L(i, j) = L(j, i) = -padded.diagonal(j)[i - j];
}

bool quick_cholesky_invert(Matrix& L, Control& control) {
    if (L.rows() > largest_unpolled_inverse) return blocked_invert(L, control);
    quick_cholesky_invert(L, control.isa());
    return true;
}

}  // namespace bqpgap
