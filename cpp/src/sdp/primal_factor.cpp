#include "sdp/primal_factor.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "linalg/tridiagonal.hpp"
#include "sdp/tuning.hpp"

namespace bqpgap {

// Cholesky with the largest pivot first, which ends after about rank(X) columns.
Matrix primal_factor(const Matrix& X, Control& control) {
    const int n = X.rows();
    std::vector<double> left(n, 1.0);
    std::vector<std::vector<double>> columns;
    while (columns.size() < n) {
        const int pivot = static_cast<int>(std::ranges::max_element(left) - left.begin());
        if (left[pivot] < sdp::tuning::negligible_pivot) break;
        if (n > largest_direct_order && control.should_stop()) return {};
        std::vector<double> column(X.column(pivot), X.column(pivot) + n);
        for (const auto& earlier : columns)
            for (int i = 0; i < n; ++i) column[i] -= earlier[pivot] * earlier[i];
        const double scale = 1 / std::sqrt(left[pivot]);
        for (int i = 0; i < n; ++i) {
            column[i] *= scale;
            left[i] -= column[i] * column[i];
        }
        columns.push_back(std::move(column));
    }
    Matrix V(n, static_cast<int>(columns.size()));
    for (int i = 0; i < n; ++i) {
        const double scale = 1 / std::sqrt(1 - left[i]);
        for (int k = 0; k < V.columns(); ++k) V(i, k) = scale * columns[k][i];
    }
    return V;
}

double primal_value(const Problem& problem, const Matrix& V, Control& control) {
    if (V.rows() == 0) return infinity;
    const int n = problem.size();
    double value = problem.constant();
    for (int k = 0; k < V.columns(); ++k) {
        if (control.should_stop()) return infinity;
        const double* column = V.column(k);
        for (int i = 0; i < n; ++i) {
            double field = V.rows() > n ? 2 * problem.linear()[i] * column[n] : 0;
            const auto couplings = problem.couplings(i);
            for (std::size_t e = 0; const int j : problem.neighbours(i))
                field += couplings[e++] * column[j];
            value += field * column[i];
        }
    }
    return value;
}

}  // namespace bqpgap
