#include "linalg/blocked_cholesky.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <functional>
#include <utility>

#include "linalg/dense.hpp"
#include "linalg/lapack.hpp"
#include "runtime/parallel.hpp"

namespace bqpgap {
namespace {

/// One call factorises this many rows in some milliseconds.
constexpr int largest_unblocked_order = 640;
/// Products of this width run near the peak, and one of 10,000 rows takes under 0.1 s.
constexpr int block = 320;

/// Calls `work(start, width)` for the blocks of [first, end). False if `control` stopped that.
bool for_each_block(int first, int end, Control& control,
                    const std::function<void(int, int)>& work) {
    std::atomic<int> next = first;
    const int workers = std::clamp((end - first) / block, 1, control.threads());
    run_parallel(control, workers, [&](int) {
        for (int start = 0; !control.should_stop() && (start = next.fetch_add(block)) < end;)
            work(start, std::min(block, end - start));
    });
    return next >= end;
}

bool plain_cholesky(double* entries, std::size_t n) {
    for (std::size_t j = 0; j < n; ++j) {
        double* column = entries + j * n;
        for (const double* earlier = entries; earlier < column; earlier += n)
            for (std::size_t i = j; i < n; ++i) column[i] -= earlier[j] * earlier[i];
        if (!(column[j] > 0)) return false;
        column[j] = std::sqrt(column[j]);
        for (std::size_t i = j + 1; i < n; ++i) column[i] /= column[j];
    }
    return true;
}

}  // namespace

bool blocked_cholesky(Matrix& A, Control& control) {
    return A.rows() == 0 || blocked_cholesky(A.data(), A.rows(), control);
}

bool blocked_cholesky(double* entries, int n, Control& control) {
    if (n <= largest_plain_cholesky) return plain_cholesky(entries, n);
    const auto A = [=](int i, int j) -> double& { return entries[i + std::size_t{1} * j * n]; };
    for (int k = 0, depth = 0; k < n; k += depth) {
        depth = n <= largest_unblocked_order ? n : std::min(block, n - k);
        int info = 0;
        lapack().dpotrf("L", &depth, &A(k, k), &n, &info);
        if (info != 0) return false;
        if (k + depth == n) break;
        const auto solve = [&](int i, int height) {
            lapack().dtrsm("R", "L", "T", "N", &height, &depth, &fortran::one, &A(k, k), &n,
                           &A(i, k), &n);
        };
        const auto update = [&](int j, int width) {
            lapack().dsyrk("L", "N", &width, &depth, &fortran::minus_one, &A(j, k), &n,
                           &fortran::one, &A(j, j), &n);
            if (const int i = j + width, height = n - i; height > 0)
                lapack().dgemm("N", "T", &height, &width, &depth, &fortran::minus_one, &A(i, k), &n,
                               &A(j, k), &n, &fortran::one, &A(i, j), &n);
        };
        if (!for_each_block(k + depth, n, control, solve) ||
            !for_each_block(k + depth, n, control, update))
            return false;
    }
    return A(n - 1, n - 1) > 0;  // A NaN anywhere reaches the last pivot.
}

// From row j down, the columns of the inverse from j on depend only on that trailing part of L.
bool blocked_invert(Matrix& L, Control& control) {
    const int n = L.rows();
    Matrix inverse(n, n);
    const auto solve = [&](int j, int width) {
        const int height = n - j;
        for (int k = j; k < j + width; ++k) inverse(k, k) = 1;
        for (const char* transposed : {"N", "T"})
            lapack().dtrsm("L", "L", transposed, "N", &height, &width, &fortran::one, &L(j, j), &n,
                           &inverse(j, j), &n);
    };
    if (!for_each_block(0, n, control, solve)) return false;
    L = std::move(inverse);
    mirror_lower(L);
    return true;
}

}  // namespace bqpgap
