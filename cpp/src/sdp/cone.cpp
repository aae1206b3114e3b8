#include "sdp/cone.hpp"

#include <algorithm>
#include <numeric>

#include "linalg/dense.hpp"
#include "linalg/lapack.hpp"
#include "linalg/small_cholesky.hpp"
#include "linalg/tridiagonal.hpp"
#include "sdp/tuning.hpp"

namespace bqpgap {

double inner(const ConePoint& a, const ConePoint& b) {
    return std::transform_reduce(a.matrix.begin(), a.matrix.end(), b.matrix.begin(), 0.0) +
           std::transform_reduce(a.rows.begin(), a.rows.end(), b.rows.begin(), 0.0);
}

// LL' + tD is definite as long as t times the smallest eigenvalue of L^-1 D L^-T is above -1.
double ConeIterate::reach(const ConePoint& direction) const {
    const int n = factor.rows();
    std::vector<double> half(n);
    const auto product = [&](const double* x, double* y) {
        std::copy_n(x, n, half.data());
        lapack().dtrsv("L", "T", "N", &n, factor.data(), &n, half.data(), &fortran::unit_stride);
        lapack().dsymv("L", &n, &fortran::one, direction.matrix.data(), &n, half.data(),
                       &fortran::unit_stride, &fortran::zero, y, &fortran::unit_stride);
        lapack().dtrsv("L", "N", "N", &n, factor.data(), &n, y, &fortran::unit_stride);
    };
    Lanczos lanczos(product, random_direction(n));
    for (int k = 0; k < sdp::tuning::boundary_steps && lanczos.step();) ++k;
    double fall = std::max(0.0, -lanczos.form().lowest());
    for (std::size_t k = 0; k < rows.size(); ++k)
        fall = std::max(fall, -direction.rows[k] / rows[k]);
    return fall > 0 ? 1 / fall : infinity;
}

double ConeIterate::advance(const ConePoint& direction, double length, Control& control) {
    for (; length >= sdp::tuning::shortest_step && !control.should_stop();
         length *= sdp::tuning::backtrack_factor) {
        const auto moved = [length](double value, double rate) { return value + length * rate; };
        std::ranges::transform(matrix, direction.matrix, factor.begin(), moved);
        if (!quick_cholesky(factor, control)) continue;
        std::ranges::transform(matrix, direction.matrix, matrix.begin(), moved);
        std::ranges::transform(rows, direction.rows, rows.begin(), moved);
        return length;
    }
    return 0;
}

}  // namespace bqpgap
