#pragma once

#include <span>
#include <vector>

#include "bqpgap/matrix.hpp"

namespace bqpgap {

/// The linear map A(X) = (diag(X), P'Xe) of interior_point.hpp, and the products with it that the
/// method needs. Its adjoint is A*(w) = diag(y) + (P mu e' + e mu'P') / 2, for w = (y, mu).
class ConstraintMap {
public:
    explicit ConstraintMap(const Matrix& P) : P_(P), n_(P.rows()), m_(P.columns()) {}

    /// A(X), for a symmetric X.
    std::vector<double> apply(const Matrix& X) const;
    /// A of the symmetric part of WB, for a symmetric W, without forming the product.
    std::vector<double> apply_to_product(const Matrix& W, const Matrix& B) const;

    /// Adds A*(w) to Z.
    void add_adjoint(std::span<const double> w, Matrix& Z) const;
    /// Adds A*(w) X to B, for a symmetric X.
    void add_adjoint_product(std::span<const double> w, const Matrix& X, Matrix& B) const;

    /// The lower triangle of the matrix of w -> A(W A*(w) X).
    Matrix schur_complement(const Matrix& W, const Matrix& X) const;

private:
    /// P mu / 2.
    std::vector<double> border(std::span<const double> w) const;

    const Matrix& P_;
    int n_, m_;
};

}  // namespace bqpgap
