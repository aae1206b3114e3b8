#include "tree/incumbent.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/rounding.hpp"
#include "model/range.hpp"
#include "model/terms.hpp"
#include "tree/tuning.hpp"

namespace bqpgap {
namespace {

/// The part of a step that a cutoff leaves, so that rounding cannot hide the step from `proven`.
constexpr double step_slack = 0x1p-10;

/// Nominal nanoseconds, to find a point and compare it.
double offer_cost(const Problem& problem) {
    return 200 + 10.0 * problem.size() + double(problem.nonzeros());
}

}  // namespace

double improvement_cutoff(ValueGrid grid, const Exact& value) {
    const double drop = grid.step * (1 - step_slack) - grid.noise;
    return (value - std::max(0.0, drop)).upper();
}

double rounding_gap(const Problem& problem, double value) {
    const double margins =
        8 * std::pow(problem.size() + 4, 2) * unit_roundoff * problem.magnitude();
    return std::max(margins,
                    tree::tuning::near_tie * std::min(std::abs(value), problem.magnitude())) +
           4 * problem.uncertainty() + 4 * unit_roundoff * std::abs(problem.constant());
}

Incumbent::Incumbent(const Problem& problem, Allowance allowance)
    : problem_(problem),
      allowance_(allowance),
      grid_(value_grid(problem)),
      cutoff_(ceiling(problem)),
      optimal_cutoff_(cutoff_),
      tie_cutoff_(cutoff_),
      tie_credit_(allowance.settles_ties ? tree::tuning::tie_budget : -infinity) {}

void Incumbent::offer(const Point& x) {
    if (x == this->x()) return;
    const Exact exact = exact_value(problem_, x);
    std::unique_lock lock(mutex_);
    const auto is_better = [&] { return !x_ || exact < exact_; };
    if (!is_better()) {
        if (exact.value() - value_ > value_ - tie_cutoff_) return;
        tie_credit_ -= offer_cost(problem_);
        return lower_cutoff();
    }
    lock.unlock();
    if (!problem_.is_feasible(x)) return;
    lock.lock();
    if (!is_better()) return;

    x_ = x;
    exact_ = exact;
    value_ = exact.value();
    optimal_cutoff_ = improvement_cutoff(grid_, exact);
    // Whole numbers are always settled, and so is a step that rounding does not blur.
    const double gap = rounding_gap(problem_, value_ + allowance_.offset);
    tie_cutoff_ = grid_.step >= std::min(1.0, gap) && grid_.step > 0
                      ? optimal_cutoff_
                      : std::min(optimal_cutoff_, value_ - gap);
    lower_cutoff();
}

void Incumbent::charge(double bound, double cost) {
    const std::lock_guard lock(mutex_);
    tie_credit_ += bound >= tie_cutoff_ ? -cost : tree::tuning::tie_work_ratio * cost;
    if (x_) lower_cutoff();
}

void Incumbent::limit_cutoff(double cutoff) {
    const std::lock_guard lock(mutex_);
    cutoff_ = std::min(cutoff_.load(), cutoff);
}

void Incumbent::lower_cutoff() {
    if (tie_credit_ < 0) tie_credit_ = -infinity;
    double cutoff = tie_credit_ < 0 ? tie_cutoff_ : optimal_cutoff_;
    // A little is held back, so that the gap is within the allowance after rounding too.
    if (allowance_.relative > 0)
        cutoff = std::min(cutoff, value_ - (1 - step_slack) * allowance_.relative *
                                               std::abs(value_ + allowance_.offset));
    cutoff_ = std::min(cutoff_.load(), cutoff);
}

std::optional<Point> Incumbent::x() const {
    const std::lock_guard lock(mutex_);
    return x_;
}

Target Incumbent::target() {
    return {[this] { return cutoff(); }, [this](const Point& x) { offer(x); },
            [this] { return x(); }};
}

double Incumbent::proven(double searched) const {
    const std::lock_guard lock(mutex_);
    if (!x_) return searched >= optimal_cutoff_ ? infinity : searched;
    // No point that was offered is below this.
    const Exact lowest = exact_ - problem_.residuals().declared;
    if (grid_.step > 0 && std::isfinite(searched)) {
        // One that was not is at most this many whole steps below the best one.
        const double room = (exact_ + grid_.noise - searched).upper();
        const double steps = std::max(0.0, std::floor(round_up(room / grid_.step)));
        if (steps < 0x1p52)
            searched =
                std::max(searched, (lowest - Exact(grid_.step).times(steps) - grid_.noise).lower());
    }
    return std::min(searched, lowest.lower());
}

bool Incumbent::is_optimal(double searched) const {
    const std::lock_guard lock(mutex_);
    const bool is_known =
        problem_.residuals().declared == 0 || grid_.step > 0 || problem_.size() == 0;
    return x_ && is_known && searched >= optimal_cutoff_;
}

bool Incumbent::is_near_optimal(double searched) const {
    const std::lock_guard lock(mutex_);
    return x_ && searched >= tie_cutoff_;
}

}  // namespace bqpgap
