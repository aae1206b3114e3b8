#include "linalg/dense.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "linalg/lapack.hpp"
#include "runtime/assert.hpp"

namespace bqpgap {
namespace {

/// The multiplications of some 20 ms.
constexpr double product_terms_per_poll = 4e8;

/// LAPACK refuses a leading dimension of 0, even for an empty matrix.
int stride(const Matrix& A) { return std::max(A.rows(), 1); }

int rows(const Matrix& A, Transpose a) { return a == Transpose::no ? A.rows() : A.columns(); }
int columns(const Matrix& A, Transpose a) { return a == Transpose::no ? A.columns() : A.rows(); }

}  // namespace

Matrix multiply(const Matrix& A, const Matrix& B, Transpose a, Transpose b) {
    const int m = rows(A, a), n = columns(B, b), k = columns(A, a);
    BQPGAP_ASSERT(k == rows(B, b));
    Matrix C(m, n);
    const char flag_a = static_cast<char>(a), flag_b = static_cast<char>(b);
    const int lda = stride(A), ldb = stride(B), ldc = stride(C);
    lapack().dgemm(&flag_a, &flag_b, &m, &n, &k, &fortran::one, A.data(), &lda, B.data(), &ldb,
                   &fortran::zero, C.data(), &ldc);
    return C;
}

Matrix multiply(const Matrix& A, const Matrix& B, Control& control, Transpose b) {
    const int m = A.rows(), n = columns(B, b), k = A.columns();
    if (1.0 * m * n * k <= product_terms_per_poll) return multiply(A, B, Transpose::no, b);
    Matrix C(m, n);
    const int panel = static_cast<int>(std::max(product_terms_per_poll / m / k, 64.0));
    const char flag = static_cast<char>(b);
    const int ldb = B.rows();
    for (int j = 0; j < n && !control.should_stop(); j += panel) {
        const int width = std::min(panel, n - j);
        lapack().dgemm("N", &flag, &m, &width, &k, &fortran::one, A.data(), &m,
                       b == Transpose::no ? B.column(j) : B.data() + j, &ldb, &fortran::zero,
                       C.column(j), &m);
    }
    return C;
}

std::vector<double> multiply(const Matrix& A, std::span<const double> x, Transpose a) {
    BQPGAP_ASSERT(x.size() == columns(A, a));
    std::vector<double> y(rows(A, a));
    const char flag = static_cast<char>(a);
    const int m = A.rows(), n = A.columns(), lda = stride(A);
    lapack().dgemv(&flag, &m, &n, &fortran::one, A.data(), &lda, x.data(), &fortran::unit_stride,
                   &fortran::zero, y.data(), &fortran::unit_stride);
    return y;
}

bool cholesky(Matrix& A) {
    const int n = A.rows(), lda = stride(A);
    int info = 0;
    lapack().dpotrf("L", &n, A.data(), &lda, &info);
    // Some implementations let a NaN through, and it always reaches the last pivot.
    return info == 0 && (n == 0 || A(n - 1, n - 1) > 0);
}

void cholesky_solve(const Matrix& L, std::span<double> b) {
    const int n = L.rows(), lda = stride(L);
    lapack().dtrsv("L", "N", "N", &n, L.data(), &lda, b.data(), &fortran::unit_stride);
    lapack().dtrsv("L", "T", "N", &n, L.data(), &lda, b.data(), &fortran::unit_stride);
}

void cholesky_invert(Matrix& L) {
    const int n = L.rows(), lda = stride(L);
    int info = 0;
    lapack().dpotri("L", &n, L.data(), &lda, &info);
    mirror_lower(L);
}

void mirror_lower(Matrix& A) {
    // A strip of rows at a time, so that each cache line is read once.
    constexpr int strip = 64;
    for (int first = 0; first < A.columns(); first += strip)
        for (int j = first; j < A.columns(); ++j)
            for (int i = first; i < std::min(first + strip, j); ++i) A(i, j) = A(j, i);
}

Eigenpairs eigenpairs(Matrix A) {
    const int n = A.rows(), lda = stride(A);
    std::vector<double> values(n);
    std::vector<double> work(1);
    std::vector<int> integer_work(1);
    int info = 0;
    const auto call = [&](int size, int integer_size) {
        lapack().dsyevd("V", "L", &n, A.data(), &lda, values.data(), work.data(), &size,
                        integer_work.data(), &integer_size, &info);
    };
    call(-1, -1);  // Asks for the sizes of the work arrays.
    work.resize(static_cast<std::size_t>(work[0]));
    integer_work.resize(integer_work[0]);
    call(static_cast<int>(work.size()), static_cast<int>(integer_work.size()));
    if (info != 0) throw std::runtime_error("the eigenvalue iteration did not converge");
    return {std::move(values), std::move(A)};
}

}  // namespace bqpgap
