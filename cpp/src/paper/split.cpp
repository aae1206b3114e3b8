#include "paper/split.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <utility>

#include "linalg/definite.hpp"
#include "linalg/dense.hpp"
#include "linalg/lapack.hpp"
#include "linalg/rounding.hpp"
#include "model/dense_form.hpp"
#include "runtime/assert.hpp"

namespace bqpgap {
namespace {

/// Up to this order WW' is not left to the BLAS, whose margin is twice as wide.
constexpr int largest_plain_gram = 48;

/// Adds WW' to M, and returns the relative error of that.
double add_gram(const Matrix& W, Matrix& M) {
    const int n = W.rows(), k = W.columns();
    if (n > largest_plain_gram) {
        lapack().dsyrk("L", "N", &n, &k, &fortran::one, W.data(), &n, &fortran::one, M.data(), &n);
        mirror_lower(M);
        return blas_roundoff(k + 1);
    }
    for (int j = 0; j < n; ++j)
        for (int l = 0; l < k; ++l)
            for (int i = 0; i < n; ++i) M(i, j) += W(i, l) * W(j, l);
    return accumulated_roundoff(k + 1);
}

}  // namespace

Split split(const Problem& problem, std::span<const double> multipliers,
            std::span<const double> eigenvalues, const Matrix& U, Control& control) {
    const int n = U.rows(), k = U.columns();
    BQPGAP_ASSERT(k < eigenvalues.size() && std::ranges::is_sorted(eigenvalues));
    const double t = eigenvalues[k];
    Matrix W = U, M = coupling_matrix(problem);
    Sum floor;
    floor += problem.constant();
    double size = problem.magnitude();  // Of all the terms in M, in absolute value.
    for (int i = 0; i < n; ++i) {
        M(i, i) = multipliers[i] - t;
        floor += -M(i, i);
        size += std::abs(M(i, i));
    }
    for (int j = 0; j < k; ++j) {
        const double weight = std::sqrt(t - eigenvalues[j]);
        double one_norm = 0;
        for (int i = 0; i < n; ++i) one_norm += std::abs(W(i, j) *= weight);
        size += one_norm * one_norm;
    }
    floor += -margin_of_margins * add_gram(W, M) * size;
    // Underflow may flush each of the terms of M, or a factor of one.
    if (size > 0) floor += -4.0 * n * n * (k + 1) * std::numeric_limits<double>::min() * (1 + size);
    floor += -problem.uncertainty();

    const std::optional<double> tiny = n > largest_direct_order && control.should_stop()
                                           ? std::nullopt
                                           : prove_nearly_psd(M, control);
    const double deficit = tiny ? *tiny : std::max(0.0, -lowest_eigenvalue_bound(M, control));
    return {std::move(W), std::move(M), add_down(floor.value(), -floor.error()), deficit};
}

}  // namespace bqpgap
