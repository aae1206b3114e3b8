// The Q of a QR factorisation spans the columns of a nearby matrix, which for an ill-conditioned V
// is a different space. VT spans the right one for every invertible T. So T = R^-1 is taken as it
// comes, and only the product VT is computed with care.
#include "linalg/span_basis.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "linalg/dense.hpp"
#include "linalg/lapack.hpp"
#include "linalg/norms.hpp"
#include "linalg/rounding.hpp"

namespace bqpgap {
namespace {

/// A column is dependent if its distance from the others is below this many roundings a row.
constexpr double dependence_roundings = 8;
/// Products with more terms than this are left to the BLAS, since they cannot be interrupted.
constexpr double most_compensated_terms = 1 << 25;
/// Products with no more terms than this are not left to the BLAS, whose margin is twice as wide.
constexpr double most_plain_terms = 1 << 16;

/// AB, in twice the working precision unless it is very large.
Inexact careful_product(const Matrix& A, const Matrix& B) {
    if (1.0 * A.rows() * A.columns() * B.columns() > most_compensated_terms)
        return {multiply(A, B), blas_roundoff(A.columns() + 2) * two_norm(A) * two_norm(B)};
    Matrix product(A.rows(), B.columns()), errors = product;
    for (int j = 0; j < B.columns(); ++j) {
        std::vector<Sum> sums(A.rows());
        for (int l = 0; l < A.columns(); ++l) {
            for (int i = 0; i < A.rows() && B(l, j) != 0; ++i) {
                const double term = A(i, l) * B(l, j);
                (sums[i] += term) += std::fma(A(i, l), B(l, j), -term);
            }
        }
        for (int i = 0; i < A.rows(); ++i)
            product(i, j) = sums[i].value(), errors(i, j) = sums[i].error();
    }
    // The constant is far above anything that underflow can lose.
    return {std::move(product), two_norm(errors) + 0x1p-400};
}

Matrix with_unit_columns(Matrix V) {
    for (int j = 0; j < V.columns(); ++j) {
        const double scale = binary_scale(largest_entry(column_of(V, j)));
        for (int i = 0; i < V.rows(); ++i) V(i, j) /= scale;
    }
    return V;
}

/// T such that VT is nearly orthonormal, from a QR factorisation with pivoting. The rows of T for
/// dependent columns are zero, and the others form a triangle with a nonzero diagonal.
Matrix orthonormaliser(Matrix V) {
    const int n = V.rows(), k = V.columns();
    if (n == 0 || k == 0) return {k, 0};
    const int size = 64 * (k + 1);
    std::vector<int> order(k);
    std::vector<double> reflectors(k), work(size);
    int info = 0, rank = 0;
    lapack().dgeqp3(&n, &k, V.data(), &n, order.data(), reflectors.data(), work.data(), &size,
                    &info);
    const double floor = dependence_roundings * unit_roundoff * std::max(n, k) * std::abs(V(0, 0));
    while (rank < std::min(n, k) && std::abs(V(rank, rank)) > floor) ++rank;
    lapack().dtrtri("U", "N", &rank, V.data(), &n, &info);
    Matrix T(k, rank);
    for (int j = 0; j < rank; ++j)
        for (int i = 0; i <= j; ++i) T(order[i] - 1, j) = V(i, j);
    return T;
}

}  // namespace

double orthogonality_defect(const Matrix& Q) {
    const int k = Q.columns();
    const bool plain = 1.0 * Q.rows() * k * k <= most_plain_terms;
    Matrix defect = plain ? Matrix(k, k) : multiply(Q, Q, Transpose::yes);
    for (int j = 0; j < k; ++j) {
        for (int i = 0; i < k && plain; ++i) defect(i, j) = inner(column_of(Q, i), column_of(Q, j));
        defect(j, j) -= 1;
    }
    const double roundings =
        plain ? accumulated_roundoff(Q.rows() + 4) : blas_roundoff(Q.rows() + 4);
    return two_norm(defect) + roundings * inner(Q, Q);
}

SpanBasis::SpanBasis(const Matrix& V, double data_error)
    : columns_(with_unit_columns(V)),
      coefficients_(orthonormaliser(columns_)),
      data_error_(data_error) {
    Inexact basis = careful_product(columns_, coefficients_);
    basis.error += data_error * two_norm(columns_) * two_norm(coefficients_);
    const int rank = basis.value.columns();
    double defect = orthogonality_defect(basis.value);
    // The defect is about the condition of V in roundings, and a second round removes that.
    if (defect > 1.5 * blas_roundoff(V.rows() + 4) * rank) {
        const Matrix T = orthonormaliser(basis.value);
        const double inherited = basis.error * two_norm(T);
        basis = careful_product(basis.value, T);
        basis.error += inherited;
        coefficients_ = multiply(coefficients_, T);
        defect = orthogonality_defect(basis.value);
    }
    vectors_ = std::move(basis.value);
    // QQ' is within the defect of its own projector, and that is within error / σ_min(Q) of P.
    tilt_ = defect + 2 * basis.error;
    if (!(tilt_ < 0.25) || vectors_.columns() != rank) tilt_ = 2 + defect;
}

std::vector<double> SpanBasis::residual(std::vector<double> x) const {
    // Without the BLAS, so that it is rounded to nearest.
    std::vector<double> inside(x.size());
    for (int j = 0; j < vectors_.columns(); ++j) {
        const double along = inner(column_of(vectors_, j), x);
        for (int i = 0; i < vectors_.rows(); ++i) inside[i] += along * vectors_(i, j);
    }
    std::ranges::transform(x, inside, x.begin(), std::minus());
    return x;
}

Inexact SpanBasis::offset(std::span<const double> x) const {
    // First [V x] (-y, 1), which is in x + span for every y, takes off nearly all of a long x.
    const int n = columns_.rows(), k = columns_.columns();
    Matrix joined(n, k + 1), weights(k + 1, 1);
    std::ranges::copy(x, std::ranges::copy(columns_, joined.begin()).out);
    const std::vector<double> y = multiply(coefficients_, multiply(vectors_, x, Transpose::yes));
    *std::ranges::transform(y, weights.begin(), std::negate()).out = 1;
    Inexact point = careful_product(joined, weights);
    point.error += data_error_ * (two_norm(x) + two_norm(columns_) * two_norm(y));

    const double roundings = accumulated_roundoff(n + k + 4) * (1 + inner(vectors_, vectors_));
    point.error += (tilt_ + roundings) * two_norm(point.value);
    std::ranges::copy(residual({point.value.begin(), point.value.end()}), point.value.begin());
    return point;
}

}  // namespace bqpgap
