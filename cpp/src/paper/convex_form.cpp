#include "paper/convex_form.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "linalg/definite.hpp"
#include "linalg/dense.hpp"
#include "linalg/norms.hpp"
#include "linalg/rounding.hpp"
#include "linalg/small_cholesky.hpp"
#include "model/dense_form.hpp"
#include "paper/tuning.hpp"

namespace bqpgap {

ConvexForm::ConvexForm(const Problem& problem) : problem_(&problem), S_(coupling_matrix(problem)) {}

std::optional<ConvexForm> ConvexForm::make(const Problem& problem,
                                           std::span<const double> multipliers, double shift,
                                           Control& control) {
    ConvexForm form(problem);
    form.shift_ = shift;
    for (int tries = 0; tries < paper::tuning::max_factorisations && !control.should_stop();
         ++tries) {
        if (!form.factor(multipliers, control)) {
            form.shift_ *= paper::tuning::shift_growth;
        } else if (const double step = form.shift_step(); step > 0) {
            form.shift_ += step;
        } else {
            const auto deficit = prove_nearly_psd(form.S_, control);
            if (!deficit) break;
            form.deficit_ = *deficit;
            form.bound_ = form.tangent_bound(form.minimiser_, 0, 0);
            return form;
        }
    }
    return std::nullopt;
}

bool ConvexForm::factor(std::span<const double> multipliers, Control& control) {
    for (int i = 0; i < S_.rows(); ++i) S_(i, i) = multipliers[i] + shift_;
    factor_ = S_;
    if (!quick_cholesky(factor_, control)) return false;
    minimiser_ = problem_->linear();
    cholesky_solve(factor_, minimiser_);
    for (double& entry : minimiser_) entry = -entry;
    return true;
}

double ConvexForm::shift_step() const {
    const double square = inner(minimiser_, minimiser_), n = S_.rows();
    if (!(square > paper::tuning::sphere_slack * n)) return 0;
    std::vector<double> drift = minimiser_;
    cholesky_solve(factor_, drift);
    return (std::sqrt(square / n) - 1) * square / inner(minimiser_, drift);
}

double ConvexForm::tangent_bound(std::span<const double> g, int i, int sign) const {
    const int n = S_.rows();
    double total = 0;
    double size = 0;   // Of all the terms in `total`, in absolute value.
    double reach = 0;  // At least |x - g|².
    for (int j = 0; j < n; ++j) {
        double product = 0, product_size = 0;
        for (int k = 0; k < n; ++k) {
            product += S_(k, j) * g[k];
            product_size += std::abs(S_(k, j) * g[k]);
        }
        const double slope = product + problem_->linear()[j];
        const double lowest = j == i && sign != 0 ? sign * slope : -std::abs(slope);
        total += 2 * lowest - product * g[j] - S_(j, j);
        size += product_size * (2 + std::abs(g[j])) + 2 * std::abs(problem_->linear()[j]) +
                std::abs(S_(j, j));
        reach += (1 + std::abs(g[j])) * (1 + std::abs(g[j]));
    }
    // No term sees more than 2n + 4 roundings. Doubling covers those in the margin itself.
    const double underflow = n * std::numeric_limits<double>::min();
    const double margin =
        2 * (accumulated_roundoff(2.0 * n + 4) * size + (deficit_ + underflow) * reach);
    const double bound =
        add_down(problem_->constant(), add_down(total, -add_up(margin, problem_->uncertainty())));
    return std::isfinite(bound) ? bound : -infinity;
}

bool ConvexForm::invert(Control& control) { return quick_cholesky_invert(factor_, control); }

double ConvexForm::rise(int i, int sign) const {
    return (sign - minimiser_[i]) * (sign - minimiser_[i]) / factor_(i, i);
}

bool ConvexForm::excludes(int i, int sign, double cutoff) const {
    if (!(bound_ + rise(i, sign) >= cutoff)) return false;
    std::vector<double> g = minimiser_;
    const double pull = (sign - minimiser_[i]) / factor_(i, i);
    for (int j = 0; j < S_.rows(); ++j) g[j] += pull * factor_(j, i);
    return tangent_bound(g, i, sign) >= cutoff;
}

}  // namespace bqpgap
