#pragma once

#include <span>
#include <vector>

#include "bqpgap/control.hpp"
#include "bqpgap/matrix.hpp"

namespace bqpgap {

/// The inequalities p'Xr <= 0, one for each column p of P and the same column r of R.
struct ProductRows {
    Matrix P, R;
};

/// The linear map A(X) = (diag(X), diag(P'XR)) of interior_point.hpp, and the products with it that
/// the method needs. For w = (y, mu), its adjoint A*(w) is diag(y) plus the symmetric part of
/// P diag(mu) R'.
class ConstraintMap {
public:
    ConstraintMap(int order, const ProductRows& rows)
        : P_(rows.P), R_(rows.R), n_(order), m_(P_.columns()) {}

    /// A(X), for a symmetric X.
    std::vector<double> apply(const Matrix& X) const;
    /// A of the symmetric part of WB, for a symmetric W, without forming the product.
    std::vector<double> apply_to_product(const Matrix& W, const Matrix& B) const;

    /// Adds A*(w) to Z.
    void add_adjoint(std::span<const double> w, Matrix& Z) const;
    /// Adds A*(w) X to B, for a symmetric X. B is of no use if `control` stops that.
    void add_adjoint_product(std::span<const double> w, const Matrix& X, Matrix& B,
                             Control& control) const;

    /// The lower triangle of the matrix of w -> A(W A*(w) X).
    Matrix schur_complement(const Matrix& W, const Matrix& X) const;

private:
    /// A*(0, mu).
    Matrix rows_adjoint(std::span<const double> w) const;

    const Matrix &P_, &R_;
    int n_, m_;
};

}  // namespace bqpgap
