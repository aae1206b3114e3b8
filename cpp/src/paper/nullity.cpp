#include "paper/nullity.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "linalg/dense.hpp"
#include "paper/tuning.hpp"

namespace bqpgap {
namespace {

/// A penalty term makes a few eigenvalues huge, and `scale` with them. The median is then the size
/// to compare with, unless it is itself a zero.
double without_penalty(double scale, std::span<const double> eigenvalues) {
    const double median = eigenvalues[eigenvalues.size() / 2];
    const double error = std::max(paper::tuning::clear_of_error * std::abs(eigenvalues[0]),
                                  paper::tuning::solver_noise * scale);
    return error < median && median < paper::tuning::largest_zero * scale ? median : scale;
}

/// The eigenvalues of Y - xx', falling, where the primal solution is [Y x; x' 1].
std::vector<double> primal_weights(const Matrix& factor, int n) {
    if (factor.rows() == 0 || factor.columns() == 0) return {};
    Matrix centred;
    if (factor.rows() > n) {
        centred = factor;
        std::vector<double> constant_row(factor.columns());
        for (int j = 0; j < factor.columns(); ++j) constant_row[j] = factor(n, j);
        const std::vector<double> x = multiply(factor, constant_row);
        for (int j = 0; j < factor.columns(); ++j)
            for (int i = 0; i <= n; ++i) centred(i, j) -= x[i] * constant_row[j];
    }
    const Matrix& V = factor.rows() > n ? centred : factor;
    std::vector<double> weights = eigenpairs(multiply(V, V, Transpose::yes)).values;
    std::ranges::reverse(weights);
    return weights;
}

}  // namespace

double eigenvalue_scale(const Problem& problem) {
    return problem.magnitude() > 0 ? problem.magnitude() / problem.size() : 1;
}

bool is_indefinite(double lowest, double scale) {
    return lowest < -paper::tuning::largest_zero * scale;
}

int primal_rank(const Matrix& factor, int n) {
    const auto is_used = [](double weight) { return weight > paper::tuning::largest_zero; };
    return static_cast<int>(std::ranges::count_if(primal_weights(factor, n), is_used));
}

int nullity(std::span<const double> eigenvalues, double scale, const Matrix& factor, int n) {
    const int count = static_cast<int>(eigenvalues.size());
    if (count == 0) return primal_rank(factor, n);
    if (count == n && primal_rank(factor, n) <= n / 2) scale = without_penalty(scale, eigenvalues);
    const double origin = is_indefinite(eigenvalues[0], scale) ? eigenvalues[0] : 0;
    const double noise = std::max(paper::tuning::solver_noise, (origin - eigenvalues[0]) / scale);
    const auto size = [&](int i) {
        if (i == count) return count == n ? 1 : noise;
        return i < 0 ? noise : std::max(noise, (eigenvalues[i] - origin) / scale);
    };

    // By complementarity, one of an eigenvalue and its primal weight is zero: the smaller.
    int r = 0;
    for (const double weight : primal_weights(factor, n)) {
        if (r == count || size(r) > std::min(weight, paper::tuning::largest_zero)) break;
        ++r;
    }
    // The primal rank can fall short of the nullity, so the largest jump from there on decides.
    const auto jump = [&](int i) { return size(i) / size(i - 1); };
    for (int i = r + 1; i <= count && size(i - 1) <= paper::tuning::largest_zero; ++i)
        if (jump(i) >= jump(r)) r = i;
    return r;
}

}  // namespace bqpgap
