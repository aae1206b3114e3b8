#include "sdp/centre.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "linalg/dense.hpp"
#include "linalg/small_cholesky.hpp"
#include "sdp/tuning.hpp"

namespace bqpgap {
namespace {

double sum(const std::vector<double>& values) {
    return std::accumulate(values.begin(), values.end(), 0.0);
}

/// Factors C + diag(multipliers) into L. Returns log det, or -infinity outside the cone.
double factor(const Matrix& C, const std::vector<double>& multipliers, Matrix& L,
              Control& control) {
    L = C;
    for (int i = 0; i < L.rows(); ++i) L(i, i) = multipliers[i];
    if (!quick_cholesky(L, control)) return -infinity;
    double log_det = 0;
    for (int i = 0; i < L.rows(); ++i) log_det += 2 * std::log(L(i, i));
    return log_det;
}

}  // namespace

bool centre(const Matrix& C, std::vector<double>& multipliers, double roughness, double cutoff,
            double reach, double share, Control& control) {
    const int n = C.rows();
    const double mean = std::abs(sum(multipliers)) / n;
    const double floor = sdp::tuning::least_weight * std::max({mean, std::abs(cutoff) / n, 1e-120});
    const auto target_weight = [&] {
        return std::max(floor, share * std::min(cutoff + sum(multipliers), reach) / n);
    };

    // Enter the cone. The weight starts as large as the shift that it took, and then falls.
    Matrix L;
    double log_det = -infinity;
    double weight = std::max(sdp::tuning::first_shift * target_weight(), roughness * mean);
    std::vector<double> trial(n);
    for (;; weight *= 3) {
        for (int i = 0; i < n; ++i) trial[i] = multipliers[i] + weight;
        log_det = factor(C, trial, L, control);
        if (log_det > -infinity) break;
        if (control.should_stop()) return false;
    }
    multipliers = trial;

    std::vector<double> gradient(n), direction;
    for (int step = 0; step < sdp::tuning::max_newton_steps; ++step) {
        if (cutoff + sum(multipliers) <= 0 || control.should_stop()) break;
        const double target = target_weight();
        weight = std::max(weight, target);
        if (!quick_cholesky_invert(L, control)) break;
        std::vector<double> inverse_diagonal(n);
        for (int i = 0; i < n; ++i) inverse_diagonal[i] = L(i, i);
        for (double& entry : L) entry *= entry;
        if (control.should_stop() || !quick_cholesky(L, control)) break;
        const auto newton = [&] {
            for (int i = 0; i < n; ++i) gradient[i] = inverse_diagonal[i] - 1 / weight;
            direction = gradient;
            cholesky_solve(L, direction);
            return std::inner_product(gradient.begin(), gradient.end(), direction.begin(), 0.0);
        };
        double decrement = newton();
        while (weight > target && decrement < sdp::tuning::near_path * n) {
            weight = std::max(target, weight / 2);
            decrement = newton();
        }

        // Backtrack until the barrier function has fallen by a fair part of what Newton promised.
        const double before = sum(multipliers) / weight - log_det;
        for (double length = 1;; length /= 2) {
            if (length < 1e-3 || control.should_stop()) return true;
            for (int i = 0; i < n; ++i) trial[i] = multipliers[i] + length * direction[i];
            log_det = factor(C, trial, L, control);
            if (sum(trial) / weight - log_det <= before - 0.25 * length * decrement) break;
        }
        multipliers = trial;
        if (weight <= 1.5 * target_weight() && decrement < sdp::tuning::settled_decrement * n)
            break;
    }
    return true;
}

}  // namespace bqpgap
