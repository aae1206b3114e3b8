#include "sdp/constraint_map.hpp"

#include <algorithm>
#include <functional>

#include "linalg/dense.hpp"
#include "linalg/norms.hpp"

namespace bqpgap {
namespace {

double column_product(const Matrix& A, const Matrix& B, int k) {
    return inner(column_of(A, k), column_of(B, k));
}

void add_to(Matrix& sum, const Matrix& term) {
    std::ranges::transform(sum, term, sum.begin(), std::plus());
}

}  // namespace

std::vector<double> ConstraintMap::apply(const Matrix& X) const {
    std::vector<double> image(n_);
    for (int i = 0; i < n_; ++i) image[i] = X(i, i);
    if (m_ == 0) return image;
    const Matrix XR = multiply(X, R_);
    for (int k = 0; k < m_; ++k) image.push_back(column_product(P_, XR, k));
    return image;
}

std::vector<double> ConstraintMap::apply_to_product(const Matrix& W, const Matrix& B) const {
    std::vector<double> image(n_);
    for (int i = 0; i < n_; ++i) image[i] = column_product(W, B, i);
    if (m_ == 0) return image;
    const Matrix WP = multiply(W, P_), WR = multiply(W, R_);
    const Matrix BP = multiply(B, P_), BR = multiply(B, R_);
    for (int k = 0; k < m_; ++k)
        image.push_back((column_product(WP, BR, k) + column_product(WR, BP, k)) / 2);
    return image;
}

Matrix ConstraintMap::rows_adjoint(std::span<const double> w) const {
    Matrix weighted(m_, n_);
    for (int i = 0; i < n_; ++i)
        for (int k = 0; k < m_; ++k) weighted(k, i) = w[n_ + k] * R_(i, k);
    Matrix G = multiply(P_, weighted);
    for (int j = 0; j < n_; ++j)
        for (int i = j + 1; i < n_; ++i) G(i, j) = G(j, i) = (G(i, j) + G(j, i)) / 2;
    return G;
}

void ConstraintMap::add_adjoint(std::span<const double> w, Matrix& Z) const {
    for (int i = 0; i < n_; ++i) Z(i, i) += w[i];
    if (m_ > 0) add_to(Z, rows_adjoint(w));
}

void ConstraintMap::add_adjoint_product(std::span<const double> w, const Matrix& X, Matrix& B,
                                        Control& control) const {
    for (int j = 0; j < n_; ++j)
        for (int i = 0; i < n_; ++i) B(i, j) += w[i] * X(i, j);
    if (m_ > 0) add_to(B, multiply(rows_adjoint(w), X, control));
}

Matrix ConstraintMap::schur_complement(const Matrix& W, const Matrix& X) const {
    Matrix M(n_ + m_, n_ + m_);
    for (int j = 0; j < n_; ++j)
        for (int i = j; i < n_; ++i) M(i, j) = W(i, j) * X(i, j);
    if (m_ == 0) return M;

    const Matrix WP = multiply(W, P_), WR = multiply(W, R_);
    const Matrix XP = multiply(X, P_), XR = multiply(X, R_);
    const auto gram = [](const Matrix& A, const Matrix& B) {
        return multiply(A, B, Transpose::yes);
    };
    const Matrix PWP = gram(P_, WP), PWR = gram(P_, WR), RWR = gram(R_, WR);
    const Matrix PXP = gram(P_, XP), PXR = gram(P_, XR), RXR = gram(R_, XR);
    for (int k = 0; k < m_; ++k) {
        for (int j = 0; j < n_; ++j) M(n_ + k, j) = (WP(j, k) * XR(j, k) + WR(j, k) * XP(j, k)) / 2;
        for (int l = k; l < m_; ++l) {
            const double alike = PWP(l, k) * RXR(l, k) + PXP(l, k) * RWR(l, k);
            const double crossed = PWR(l, k) * PXR(k, l) + PXR(l, k) * PWR(k, l);
            M(n_ + l, n_ + k) = (alike + crossed) / 4;
        }
    }
    return M;
}

}  // namespace bqpgap
