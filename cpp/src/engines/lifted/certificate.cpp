#include "engines/lifted/certificate.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "linalg/dense.hpp"
#include "linalg/lapack.hpp"
#include "linalg/rounding.hpp"

namespace bqpgap::lifted {
namespace {

/// The sum of the sizes of the entries, for each row.
std::vector<double> row_sizes(const Matrix& A) {
    std::vector<double> sizes(A.rows());
    for (int j = 0; j < A.columns(); ++j)
        for (int i = 0; i < A.rows(); ++i) sizes[i] += std::abs(A(i, j));
    return sizes;
}

/// An entry of H + shift * sum (z_i^2 - z_i), with one rounding.
double shifted(const Matrix& H, double shift, int i, int j) {
    const int n = H.rows() - 1;
    if (i == j) return i < n ? H(i, j) + shift : H(i, j);
    return i == n || j == n ? H(i, j) - shift / 2 : H(i, j);
}

}  // namespace

std::optional<Certificate> Certificate::make(const Lagrangian& form, double shift,
                                             std::vector<int> order) {
    const int n = static_cast<int>(order.size());
    const auto entry = [&](int p, int q) {
        return shifted(form.H, shift, p < n ? order[p] : n, q < n ? order[q] : n);
    };
    // The last variable is eliminated first.
    Matrix L(n, n);
    std::vector<double> offsets(n);
    for (int j = 0; j < n; ++j) {
        for (int i = j; i < n; ++i) L(i, j) = entry(n - 1 - i, n - 1 - j);
        offsets[j] = entry(n - 1 - j, n);
    }
    if (!cholesky(L)) return std::nullopt;
    lapack().dtrsv("L", "N", "N", &n, L.data(), &n, offsets.data(), &fortran::unit_stride);
    Matrix squares(n, n + 1);
    for (int k = 0; k < n; ++k) {
        for (int p = 0; p <= k; ++p) squares(k, p) = L(n - 1 - p, n - 1 - k);
        squares(k, n) = offsets[n - 1 - k];
    }

    const Matrix product = multiply(squares, squares, Transpose::yes);
    double residual = 0, size = 0, reach = 0;
    for (int q = 0; q <= n; ++q)
        for (int p = 0; p <= n; ++p) {
            const double value = entry(p, q);
            if (p < n || q < n) residual += std::abs(value - product(p, q));
            size += std::abs(value);
        }
    for (const double length : row_sizes(squares)) reach += length * length;
    // `reach` is at least the sum of |squares|'|squares|. The product errs by one `blas_roundoff`
    // of it, and the squares of running sums by less than two.
    const double error = 1.01 * (residual + accumulated_roundoff(2) * size +
                                 3 * blas_roundoff(n + 4) * reach + form.error);
    const double base = add_down(add_down(entry(n, n), -product(n, n)), -error);
    if (!std::isfinite(base)) return std::nullopt;
    return Certificate{std::move(order), std::move(squares), base};
}

// With F = `squares`, |Fw|^2 >= (u'Fw)^2 / |u|^2 for any u. For a row u of the inverse of F, u'F is
// nearly 0 but for one variable and the constant, and what it has elsewhere is taken off.
Point Certificate::forced(double cutoff) const {
    const int n = squares.rows();
    Point values(n);
    Matrix inverse(n, n);
    std::copy(squares.column(0), squares.column(n), inverse.data());
    int info = 0;
    lapack().dtrtri("L", "N", &n, inverse.data(), &n, &info);
    if (info != 0) return values;
    const Matrix product = multiply(inverse, squares);
    const std::vector<double> lengths = row_sizes(squares);
    for (int p = 0; p < n; ++p) {
        double norm = underflow_margin, error = underflow_margin;
        for (int k = 0; k < n; ++k) {
            norm += inverse(p, k) * inverse(p, k);
            error += blas_roundoff(n + 4) * std::abs(inverse(p, k)) * lengths[k];
            if (k != p) error += std::abs(product(p, k));
        }
        for (const int z : {0, 1}) {
            const double distance = std::abs(z * product(p, p) + product(p, n)) - 1.01 * error;
            const double rise = distance * distance / norm * (1 - accumulated_roundoff(n + 12));
            if (distance > 0 && std::isfinite(rise) && add_down(base, rise) >= cutoff)
                values[order[p]] = static_cast<std::int8_t>(1 - 2 * z);
        }
    }
    return values;
}

// The inverse of the matrix is the covariance of the ellipsoid that the search walks. The next
// block is the one with the least variance, given those before it.
std::vector<int> search_order(const Model& model, const Lagrangian& form, double shift) {
    const int n = model.n;
    Matrix covariance(n, n);
    for (int j = 0; j < n; ++j)
        for (int i = j; i < n; ++i) covariance(i, j) = shifted(form.H, shift, i, j);
    if (cholesky(covariance))
        cholesky_invert(covariance);
    else
        covariance = Matrix(n, n);

    std::vector<double> variances(n);
    for (int i = 0; i < n; ++i) variances[i] = covariance(i, i);
    std::vector<int> order;
    Matrix factor(n, n);
    const auto condition_on = [&](int i) {
        const int known = static_cast<int>(order.size());
        order.push_back(i);
        if (!(variances[i] > 0)) return;
        double* column = factor.column(known);
        std::copy_n(covariance.column(i), n, column);
        lapack().dgemv("N", &n, &known, &fortran::minus_one, factor.data(), &n, &factor(i, 0), &n,
                       &fortran::one, column, &fortran::unit_stride);
        const double scale = 1 / std::sqrt(variances[i]);
        for (int k = 0; k < n; ++k) {
            column[k] *= scale;
            variances[k] -= column[k] * column[k];
        }
    };
    for (std::vector<std::vector<int>> blocks = model.blocks; !blocks.empty();) {
        const auto next = std::ranges::min_element(blocks, {}, [&](const std::vector<int>& block) {
            double total = 0;
            for (const int i : block) total += variances[i];
            return total;
        });
        for (std::vector<int>& block = *next; !block.empty();) {
            const auto first =
                std::ranges::min_element(block, {}, [&](int i) { return variances[i]; });
            condition_on(*first);
            block.erase(first);
        }
        blocks.erase(next);
    }
    return order;
}

}  // namespace bqpgap::lifted
