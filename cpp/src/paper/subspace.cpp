// Subspace iteration with a Chebyshev filter. Unlike Lanczos, it finds repeated eigenvalues.
#include "paper/subspace.hpp"

#include <algorithm>
#include <cmath>
#include <random>
#include <utility>
#include <vector>

#include "linalg/lapack.hpp"
#include "paper/nullity.hpp"
#include "paper/tuning.hpp"
#include "runtime/stop_poller.hpp"

namespace bqpgap {
namespace {

/// (Q + diag(multipliers)) X.
Matrix product(const Problem& problem, std::span<const double> multipliers, const Matrix& X,
               StopPoller& poller) {
    Matrix Y(X.rows(), X.columns());
    for (int i = 0; i < X.rows(); ++i) {
        poller.spend(X.columns() * (1 + std::ssize(problem.neighbours(i))));
        const auto neighbours = problem.neighbours(i);
        const auto couplings = problem.couplings(i);
        for (int j = 0; j < X.columns(); ++j) {
            double total = multipliers[i] * X(i, j);
            for (std::size_t k = 0; k < neighbours.size(); ++k)
                total += couplings[k] * X(neighbours[k], j);
            Y(i, j) = total;
        }
    }
    return Y;
}

/// A little above every eigenvalue, by Gershgorin's discs.
double upper_estimate(const Problem& problem, std::span<const double> multipliers) {
    double top = -infinity, bottom = infinity;
    for (int i = 0; i < problem.size(); ++i) {
        double radius = eigenvalue_scale(problem) * paper::tuning::filter_overshoot;
        for (const double coupling : problem.couplings(i)) radius += std::abs(coupling);
        top = std::max(top, multipliers[i] + radius);
        bottom = std::min(bottom, multipliers[i] - radius);
    }
    return top + paper::tuning::filter_overshoot * std::max(top - bottom, std::abs(top));
}

void orthonormalise(Matrix& X) {
    const int n = X.rows(), k = X.columns(), work_size = 3 * n;
    std::vector<int> pivots(k);
    std::vector<double> scales(k), work(work_size);
    int info = 0;
    lapack().dgeqp3(&n, &k, X.data(), &n, pivots.data(), scales.data(), work.data(), &work_size,
                    &info);
    lapack().dorgqr(&n, &k, &k, X.data(), &n, scales.data(), work.data(), &work_size, &info);
}

/// The best estimates of eigenpairs within the span of X.
Eigenpairs ritz_pairs(const Problem& problem, std::span<const double> multipliers, Matrix X,
                      StopPoller& poller) {
    orthonormalise(X);
    Eigenpairs pairs =
        eigenpairs(multiply(X, product(problem, multipliers, X, poller), Transpose::yes));
    pairs.vectors = multiply(X, pairs.vectors);
    return pairs;
}

/// Magnifies the parts of X whose eigenvalues are below `low`, against those up to `high`.
Matrix filter(const Problem& problem, std::span<const double> multipliers, Matrix X, double low,
              double high, StopPoller& poller) {
    const double middle = (high + low) / 2, radius = (high - low) / 2;
    Matrix before(X.rows(), X.columns());
    for (int step = 0; step < paper::tuning::filter_degree; ++step) {
        const Matrix image = product(problem, multipliers, X, poller);
        const double weight = (step == 0 ? 1 : 2) / radius;
        for (int j = 0; j < X.columns(); ++j)
            for (int i = 0; i < X.rows(); ++i)
                before(i, j) = weight * (image(i, j) - middle * X(i, j)) - before(i, j);
        std::swap(before, X);
    }
    return X;
}

Eigenpairs iterate(const Problem& problem, std::span<const double> multipliers, int count,
                   StopPoller& poller) {
    Matrix start(problem.size(), count + paper::tuning::guard_vectors);
    std::mt19937 random;
    for (double& entry : start) entry = static_cast<double>(random()) / std::mt19937::max() - 0.5;
    Eigenpairs pairs = ritz_pairs(problem, multipliers, std::move(start), poller);

    const double high = upper_estimate(problem, multipliers);
    for (int round = 0; round < paper::tuning::most_filter_rounds; ++round) {
        const double before = pairs.values[count - 1], low = pairs.values.back();
        Matrix X = filter(problem, multipliers, std::move(pairs.vectors), low, high, poller);
        pairs = ritz_pairs(problem, multipliers, std::move(X), poller);
        if (before - pairs.values[count - 1] <=
            paper::tuning::settled_eigenvalue * eigenvalue_scale(problem))
            break;
    }
    pairs.values.resize(count);
    return pairs;
}

}  // namespace

Eigenpairs lowest_eigenpairs(const Problem& problem, std::span<const double> multipliers, int count,
                             Control& control) {
    Eigenpairs pairs;
    StopPoller poller(control);
    unless_stopped([&] { pairs = iterate(problem, multipliers, count, poller); });
    return pairs;
}

}  // namespace bqpgap
