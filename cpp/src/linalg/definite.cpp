#include "linalg/definite.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <utility>
#include <vector>

#include "linalg/blocked_cholesky.hpp"
#include "linalg/lapack.hpp"
#include "linalg/rounding.hpp"
#include "linalg/sparse_cholesky.hpp"

namespace bqpgap {
namespace {

/// After a failed proof, the next one starts this many times further below the estimate.
constexpr double retreat_factor = 16;
/// Of the time left, the estimate may take this share. The rest is for the factorisation.
constexpr double estimate_share = 0.15;

// The computed factor has |LL' - A| <= g|L||L'| entry by entry, where g covers the operations on
// one entry in any order. The norm of |L||L'| is at most its trace, which is trace(LL') and so at
// most trace(A) / (1 - g). Doubling g in the denominator covers that, and the spare operations
// cover pivots applied as reciprocals and the rounding here. The last term is for underflow,
// which may flush each of the n terms of an entry, or one of its factors of at most sqrt(trace).
double cholesky_error(int n, double trace) {
    const double g =
        n <= largest_plain_cholesky ? accumulated_roundoff(n + 6) : blas_roundoff(n + 6);
    const double underflow = 4 * std::numeric_limits<double>::min();
    return g / (1 - 2 * g) * trace + underflow * n * (n + 2.0) * (2 + trace);
}

/// Whether the matrix, with this diagonal in place of its own, has a Cholesky factor in doubles.
using Factorises = std::function<bool(const std::vector<double>&)>;

/// The proof itself: a number a little under `floor` that no eigenvalue is below.
std::optional<double> prove_floor(std::vector<double> diagonal, double floor,
                                  const Factorises& factorises) {
    const int n = static_cast<int>(diagonal.size());
    const auto trace_above = [&](double level) {
        double trace = 0;
        for (const double value : diagonal) trace += std::abs(value - level);
        return trace * (1 + accumulated_roundoff(n + 3));
    };
    // A little lower, so that a singular matrix gets through.
    floor -= cholesky_error(n, trace_above(floor));
    // Rounding down leaves a matrix that is below A - floor I.
    for (double& value : diagonal) value = add_down(value, -floor);
    const double error = cholesky_error(n, trace_above(0));
    if (!std::isfinite(error) || !factorises(diagonal)) return std::nullopt;
    return add_down(floor, -error);
}

std::vector<double> diagonal_of(const Matrix& A) {
    std::vector<double> diagonal(A.rows());
    for (int i = 0; i < A.rows(); ++i) diagonal[i] = A(i, i);
    return diagonal;
}

std::optional<double> prove_floor(Matrix A, double floor, Control& control) {
    return prove_floor(diagonal_of(A), floor, [&](const std::vector<double>& diagonal) {
        for (int i = 0; i < A.rows(); ++i) A(i, i) = diagonal[i];
        return blocked_cholesky(A, control);
    });
}

struct Discs {
    double lowest = infinity;  ///< Gershgorin's bound, proven.
    double noise = 0;          ///< What rounding blurs the eigenvalues by.

    Discs(std::span<const double> centres, const std::vector<double>& radii) {
        const double roundoff = accumulated_roundoff(static_cast<double>(radii.size()) + 3);
        for (std::size_t i = 0; i < radii.size(); ++i) {
            lowest = std::min(lowest, add_down(centres[i], -radii[i] * (1 + roundoff)));
            noise = std::max(noise, roundoff * (std::abs(centres[i]) + radii[i]));
        }
    }
};

Discs discs_of(const Matrix& A) {
    std::vector<double> radii(A.rows());
    for (int j = 0; j < A.rows(); ++j)
        for (int i = j + 1; i < A.rows(); ++i) {
            radii[i] += std::abs(A(i, j));
            radii[j] += std::abs(A(i, j));
        }
    return {diagonal_of(A), radii};
}

Discs discs_of(const SparseSymmetric& A, std::span<const double> diagonal) {
    std::vector<double> radii(A.order());
    for (std::size_t k = 0; k < A.values.size(); ++k) radii[A.columns[k]] += std::abs(A.values[k]);
    return {diagonal, radii};
}

Estimate estimate_by_products(int n, const SymmetricProduct& product, const Discs& discs,
                              Control& control, std::optional<double> steps = std::nullopt) {
    Control part(control, steps ? infinity : estimate_share * control.remaining(), 1);
    const int most = std::min(n, lanczos_limit);
    const int limit = steps && *steps < most ? lanczos_checkpoint(*steps) : most;
    return lanczos_lowest(n, product, n * discs.noise, limit, part);
}

Estimate estimate_with(const Discs& discs, const SparseSymmetric& A,
                       std::span<const double> diagonal, Control& control,
                       std::optional<double> steps) {
    if (A.order() <= largest_direct_order) return {tridiagonalize(A.dense(diagonal)).lowest(), 0};
    const auto product = [&](const double* x, double* y) { A.multiply(diagonal, x, y); };
    return estimate_by_products(A.order(), product, discs, control, steps);
}

/// Tries floors further and further below the estimate, as long as they beat the discs.
double retreat(const Estimate& estimate, const Discs& discs,
               const std::function<std::optional<double>(double)>& prove, Control& control) {
    for (double step = std::max(2 * estimate.error, discs.noise);
         step > 0 && estimate.value - step > discs.lowest; step *= retreat_factor) {
        if (const auto floor = prove(estimate.value - step)) return std::max(discs.lowest, *floor);
        if (control.should_stop()) break;
    }
    return discs.lowest;
}

}  // namespace

std::optional<double> prove_nearly_psd(Matrix A, Control& control) {
    const auto floor = prove_floor(std::move(A), 0, control);
    return floor ? std::optional(std::abs(*floor)) : std::nullopt;
}

std::optional<double> prove_eigenvalue_floor(const SparseSymmetric& A,
                                             std::span<const double> diagonal, double floor,
                                             const Elimination& plan, Control& control) {
    return prove_floor({diagonal.begin(), diagonal.end()}, floor, [&](const auto& shifted) {
        return has_cholesky(A, shifted, plan, control);
    });
}

double lowest_eigenvalue_bound(const Matrix& A, Control& control) {
    const int n = A.rows();
    if (n == 0) return 0;
    const Discs discs = discs_of(A);
    const auto product = [&](const double* x, double* y) {
        lapack().dsymv("L", &n, &fortran::one, A.data(), &n, x, &fortran::unit_stride,
                       &fortran::zero, y, &fortran::unit_stride);
    };
    const bool direct = n <= largest_direct_order;
    if (!direct && control.should_stop()) return discs.lowest;
    const Estimate estimate = direct ? Estimate{tridiagonalize(A).lowest(), 0}
                                     : estimate_by_products(n, product, discs, control);
    const auto prove = [&](double floor) {
        if (!direct && control.should_stop()) return std::optional<double>();
        return prove_floor(A, floor, control);
    };
    return retreat(estimate, discs, prove, control);
}

double lowest_eigenvalue_bound(const SparseSymmetric& A, std::span<const double> diagonal,
                               const Elimination& plan, Control& control,
                               std::optional<double> steps) {
    const Discs discs = discs_of(A, diagonal);
    if (A.order() > largest_direct_order && control.should_stop()) return discs.lowest;
    const auto prove = [&](double floor) {
        return prove_eigenvalue_floor(A, diagonal, floor, plan, control);
    };
    return retreat(estimate_with(discs, A, diagonal, control, steps), discs, prove, control);
}

Estimate estimate_lowest(const SparseSymmetric& A, std::span<const double> diagonal,
                         Control& control, std::optional<double> steps) {
    return estimate_with(discs_of(A, diagonal), A, diagonal, control, steps);
}

}  // namespace bqpgap
