// Proofs that a symmetric matrix is semidefinite, by a Cholesky factorisation with its rounding
// error bounded (Rump, "Verification of positive definiteness", 2006).
#pragma once

#include <optional>
#include <span>

#include "bqpgap/control.hpp"
#include "bqpgap/matrix.hpp"
#include "linalg/elimination.hpp"
#include "linalg/sparse.hpp"
#include "linalg/tridiagonal.hpp"

namespace bqpgap {

/// This many Lanczos steps resolve about 1e-7 of the norm, however crowded the spectrum is.
inline constexpr int lanczos_limit = 2000;

/// A proven e >= 0, about 4n roundings of trace(A), with A + eI semidefinite for the doubles in the
/// lower triangle of A. Nothing if A is further from semidefinite than that, or if `control` stops
/// the work. A matrix of a few hundred rows is finished whatever `control` says.
std::optional<double> prove_nearly_psd(Matrix A, Control& control);

/// A proven, finite lower bound on the smallest eigenvalue of the symmetric matrix in the lower
/// triangle of A, and 0 for an empty one. It is tight unless `control` stops the work.
double lowest_eigenvalue_bound(const Matrix& A, Control& control);

/// As `prove_nearly_psd`, for A + diag(diagonal) - floor I. It returns what that proves: a number
/// just under `floor` that no eigenvalue of A + diag(diagonal) is below.
std::optional<double> prove_eigenvalue_floor(const SparseSymmetric& A,
                                             std::span<const double> diagonal, double floor,
                                             const Elimination& plan, Control& control);

/// As the dense form, for A + diag(diagonal). `steps` is as for `estimate_lowest`.
double lowest_eigenvalue_bound(const SparseSymmetric& A, std::span<const double> diagonal,
                               const Elimination& plan, Control& control,
                               std::optional<double> steps = std::nullopt);

/// The smallest eigenvalue of A + diag(diagonal), with no proof. A large matrix gets about `steps`
/// Lanczos steps at most, or without that a part of the time left.
Estimate estimate_lowest(const SparseSymmetric& A, std::span<const double> diagonal,
                         Control& control, std::optional<double> steps = std::nullopt);

}  // namespace bqpgap
