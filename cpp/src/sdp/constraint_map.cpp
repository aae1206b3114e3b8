#include "sdp/constraint_map.hpp"

#include <numeric>

#include "linalg/dense.hpp"

namespace bqpgap {
namespace {

std::span<const double> last_column(const Matrix& A) {
    return {A.column(A.columns() - 1), static_cast<std::size_t>(A.rows())};
}

}  // namespace

std::vector<double> ConstraintMap::apply(const Matrix& X) const {
    std::vector<double> image(n_);
    for (int i = 0; i < n_; ++i) image[i] = X(i, i);
    for (const double value : multiply(P_, last_column(X), Transpose::yes)) image.push_back(value);
    return image;
}

std::vector<double> ConstraintMap::apply_to_product(const Matrix& W, const Matrix& B) const {
    std::vector<double> image(n_);
    for (int i = 0; i < n_; ++i)
        image[i] = std::transform_reduce(W.column(i), W.column(i) + n_, B.column(i), 0.0);
    if (m_ == 0) return image;
    std::vector<double> column = multiply(W, last_column(B));
    const std::vector<double> row = multiply(B, last_column(W), Transpose::yes);
    for (int i = 0; i < n_; ++i) column[i] = (column[i] + row[i]) / 2;
    for (const double value : multiply(P_, column, Transpose::yes)) image.push_back(value);
    return image;
}

std::vector<double> ConstraintMap::border(std::span<const double> w) const {
    std::vector<double> q = multiply(P_, w.subspan(n_));
    for (double& value : q) value /= 2;
    return q;
}

void ConstraintMap::add_adjoint(std::span<const double> w, Matrix& Z) const {
    const std::vector<double> q = border(w);
    for (int i = 0; i < n_; ++i) {
        Z(i, i) += w[i];
        Z(i, n_ - 1) += q[i];
        Z(n_ - 1, i) += q[i];
    }
}

void ConstraintMap::add_adjoint_product(std::span<const double> w, const Matrix& X,
                                        Matrix& B) const {
    for (int j = 0; j < n_; ++j)
        for (int i = 0; i < n_; ++i) B(i, j) += w[i] * X(i, j);
    if (m_ == 0) return;
    const std::vector<double> q = border(w), Xq = multiply(X, q);
    for (int j = 0; j < n_; ++j) {
        const double corner = X(n_ - 1, j);
        for (int i = 0; i < n_; ++i) B(i, j) += q[i] * corner;
        B(n_ - 1, j) += Xq[j];
    }
}

Matrix ConstraintMap::schur_complement(const Matrix& W, const Matrix& X) const {
    Matrix M(n_ + m_, n_ + m_);
    for (int j = 0; j < n_; ++j)
        for (int i = j; i < n_; ++i) M(i, j) = W(i, j) * X(i, j);
    if (m_ == 0) return M;

    const int e = n_ - 1;
    const Matrix WP = multiply(W, P_), XP = multiply(X, P_);
    const Matrix PWP = multiply(P_, WP, Transpose::yes), PXP = multiply(P_, XP, Transpose::yes);
    for (int k = 0; k < m_; ++k) {
        for (int j = 0; j < n_; ++j) M(n_ + k, j) = (WP(j, k) * X(j, e) + W(j, e) * XP(j, k)) / 2;
        for (int l = 0; l <= k; ++l)
            M(n_ + k, n_ + l) = (PWP(l, k) * X(e, e) + PXP(l, k) * W(e, e) + WP(e, k) * XP(e, l) +
                                 XP(e, k) * WP(e, l)) /
                                4;
    }
    return M;
}

}  // namespace bqpgap
