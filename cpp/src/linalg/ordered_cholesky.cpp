#include "linalg/ordered_cholesky.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "linalg/lapack.hpp"

namespace bqpgap {

std::optional<OrderedCholesky> ordered_cholesky(const Matrix& M, Control& control,
                                                const std::vector<int>& given) {
    const int n = M.rows();
    Matrix U(n, n);
    std::vector<int> order(n);
    std::iota(order.begin(), order.end(), 0);
    if (!given.empty()) order = given;
    std::vector<double> pivots(n);
    for (int i = 0; i < n; ++i) pivots[i] = M(order[i], order[i]);

    for (int d = n - 1; d >= 0; --d) {
        if (d % 32 == 31 && n > 64 && control.should_stop()) return std::nullopt;
        const auto first = pivots.begin();
        const int p = given.empty() ? int(std::min_element(first, first + d + 1) - first) : d;
        if (!(pivots[p] > 0)) return std::nullopt;
        std::swap(order[p], order[d]);
        std::swap(pivots[p], pivots[d]);
        for (int later = d + 1; later < n; ++later) std::swap(U(p, later), U(d, later));

        double* column = U.column(d);
        for (int j = 0; j < d; ++j) column[j] = M(order[j], order[d]);
        if (const int done = n - 1 - d; done > 0 && d > 0)
            lapack().dgemv("N", &d, &done, &fortran::minus_one, U.column(d + 1), &n, &U(d, d + 1),
                           &n, &fortran::one, column, &fortran::unit_stride);
        column[d] = std::sqrt(pivots[d]);
        for (int j = 0; j < d; ++j) {
            column[j] /= column[d];
            pivots[j] -= column[j] * column[j];
        }
    }
    return OrderedCholesky{std::move(U), std::move(order)};
}

}  // namespace bqpgap
