// Products and factorisations of dense matrices.
#pragma once

#include <span>
#include <vector>

#include "bqpgap/control.hpp"
#include "bqpgap/matrix.hpp"

namespace bqpgap {

enum class Transpose : char { no = 'N', yes = 'T' };

Matrix multiply(const Matrix& A, const Matrix& B, Transpose a = Transpose::no,
                Transpose b = Transpose::no);
/// A times B or B', some columns at a time. Those that are left when `control` stops it are 0.
Matrix multiply(const Matrix& A, const Matrix& B, Control& control, Transpose b = Transpose::no);
std::vector<double> multiply(const Matrix& A, std::span<const double> x,
                             Transpose a = Transpose::no);

/// Overwrites the lower triangle of A with L, where A = LL'. False if A is not positive definite.
bool cholesky(Matrix& A);
/// Overwrites b with the solution of LL'x = b.
void cholesky_solve(const Matrix& L, std::span<double> b);
/// Overwrites L with the whole inverse of LL'.
void cholesky_invert(Matrix& L);

/// Copies the lower triangle onto the upper one.
void mirror_lower(Matrix& A);

struct Eigenpairs {
    std::vector<double> values;  ///< Rising.
    Matrix vectors;              ///< One a column.
};

/// Every eigenpair of the symmetric matrix in the lower triangle of A.
Eigenpairs eigenpairs(Matrix A);

}  // namespace bqpgap
