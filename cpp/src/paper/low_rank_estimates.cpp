// With t at least the top eigenvalue, S = tI - WW' is semidefinite, and on the cube
// F(x) = tn - x'Sx + 2a'x. Every y has (x - y)'S(x - y) >= 0, so
//
//     F(x) <= tn + y'Sy + 2(a - Sy)'x.
//
// The last term is at most 2|a - Sy|_1 on [-1, 1]^n and 2 sqrt(n) |a - Sy| on the ball around it.
// Any y proves a bound, and the best y is the maximiser over that set.
#include "paper/low_rank_estimates.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "linalg/dense.hpp"
#include "linalg/norms.hpp"
#include "linalg/rounding.hpp"
#include "paper/tuning.hpp"

namespace bqpgap {
namespace {

/// The terms of the bound at one y, which must have |y|^2 <= n.
struct DualPoint {
    DualPoint(const PrincipalForm& principal, const std::vector<double>& y) {
        const LowRankForm& form = principal.form;
        const double n = form.size(), t = principal.top;
        const std::vector<double> z = multiply(form.W, y, Transpose::yes);
        slope = form.field(z);
        for (int i = 0; i < form.size(); ++i) slope[i] -= t * y[i];
        constant = t * n + t * inner(y, y) - inner(z, z);
        primal = constant + 2 * inner(slope, y);
        // z errs by γ_n |W|_F |y|, and each of the sums by γ times the size of its terms.
        const double size =
            n * (t + std::sqrt(t) * two_norm(form.W)) + std::sqrt(n) * two_norm(form.a);
        margin = blas_roundoff(8 * (n + form.rank() + 4)) * size +
                 blas_roundoff(2 * form.rank() + 4) * n * inner(form.W, form.W);
    }

    double over_box() const { return constant + 2 * one_norm(slope); }
    double over_ball() const { return constant + 2 * std::sqrt(slope.size()) * two_norm(slope); }

    std::vector<double> slope;  ///< a - Sy.
    double constant = 0;        ///< tn + y'Sy.
    double primal = 0;          ///< tn - y'Sy + 2a'y.
    double margin = 0;
};

/// The maximiser over the ball is y = (shift I - WW')^-1 a for the least shift above t that puts
/// it inside. The columns of W are orthogonal, so y = (a + W weights) / shift.
std::vector<double> ball_maximiser(const PrincipalForm& principal) {
    const LowRankForm& form = principal.form;
    const std::vector<double> along = multiply(form.W, form.a, Transpose::yes);
    const double a_norm2 = inner(form.a, form.a);
    std::vector<double> lengths2, weights(form.rank());
    for (int j = 0; j < form.rank(); ++j)
        lengths2.push_back(inner(column_of(form.W, j), column_of(form.W, j)));
    const auto is_inside = [&](double shift) {
        double norm2 = a_norm2;
        for (int j = 0; j < form.rank(); ++j) {
            weights[j] = along[j] / (shift - lengths2[j]);
            norm2 += weights[j] * (2 * along[j] + weights[j] * lengths2[j]);
        }
        return norm2 <= form.size() * shift * shift;
    };
    double low = principal.top, high = low + std::sqrt(a_norm2 / form.size());
    for (int halving = 0; halving < 60; ++halving) {
        const double middle = (low + high) / 2;
        (is_inside(middle) ? high : low) = middle;
    }
    is_inside(high);
    std::vector<double> y = form.field(weights);
    const double divisor = std::max(high, two_norm(y) / std::sqrt(form.size()));
    for (double& entry : y) entry /= divisor;
    return y;
}

}  // namespace

double sphere_bound(const PrincipalForm& principal) {
    const LowRankForm& form = principal.form;
    if (form.central()) return round_up(principal.top * form.size());
    const DualPoint dual(principal, ball_maximiser(principal));
    return dual.over_ball() + dual.margin;
}

double corner_bound(const PrincipalForm& principal, const Point& x) {
    const DualPoint dual(principal, {x.begin(), x.end()});
    return dual.over_box() + dual.margin;
}

UpperBound box_bound(const PrincipalForm& principal, int iterations, BestPoint& best,
                     Control& control) {
    const LowRankForm& form = principal.form;
    const int n = form.size();
    UpperBound bound{sphere_bound(principal), form.central()};
    std::vector<double> y(n), ahead(n);
    // Projected gradient steps with Nesterov's momentum, which restarts when it points downhill.
    for (int step = 1, run = 0; step <= iterations && !bound.finished; ++step, ++run) {
        std::vector<double> next = form.field(multiply(form.W, ahead, Transpose::yes));
        double uphill = 0;
        for (int i = 0; i < n; ++i) {
            next[i] = std::clamp(next[i] / principal.top, -1.0, 1.0);
            uphill += (next[i] - ahead[i]) * (next[i] - y[i]);
        }
        if (uphill < 0) run = 0;
        for (int i = 0; i < n; ++i) ahead[i] = next[i] + run / (run + 3.0) * (next[i] - y[i]);
        y = std::move(next);
        if (step % paper::tuning::steps_between_bounds != 1) continue;

        const DualPoint dual(principal, y);
        bound.upper = std::min(bound.upper, dual.over_box() + dual.margin);
        bound.finished = bound.upper - dual.primal <=
                         2 * dual.margin + paper::tuning::box_tolerance * dual.primal;
        if (control.should_stop()) break;
    }
    best.climb(signs_of(y));
    return bound;
}

}  // namespace bqpgap
