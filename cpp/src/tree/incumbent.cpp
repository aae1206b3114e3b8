#include "tree/incumbent.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/rounding.hpp"

namespace bqpgap {
namespace {

/// Far below what data mean, and enough above the rounding margins for the SDP to settle ties.
constexpr double optimality_tolerance = 1e-10;
/// The part of a step that a cutoff leaves, so that rounding cannot hide the step from `proven`.
constexpr double step_slack = 0x1p-10;

double spread(const Problem& problem) { return add_up(problem.magnitude(), problem.uncertainty()); }

}  // namespace

double ceiling(const Problem& problem) {
    return round_up(add_up(problem.constant(), spread(problem)));
}

double trivial_bound(const Problem& problem) {
    return add_down(problem.constant(), -spread(problem));
}

double improvement_cutoff(const Problem& problem, ValueGrid grid, double value, double offset) {
    if (grid.step == 0)
        return value -
               optimality_tolerance * std::min(std::abs(value + offset), problem.magnitude());
    const double rounding =
        problem.uncertainty() + grid.noise + 4 * unit_roundoff * std::abs(value);
    return value - std::max(0.0, grid.step * (1 - step_slack) - rounding);
}

Incumbent::Incumbent(const Problem& problem, Allowance allowance)
    : problem_(problem),
      allowance_(allowance),
      grid_(value_grid(problem)),
      cutoff_(ceiling(problem)),
      optimal_cutoff_(cutoff_) {}

void Incumbent::offer(const Point& x) {
    if (x == this->x() || !problem_.is_feasible(x)) return;
    const Sum sum = problem_.sum_terms(x);
    const double value = sum.value(), error = add_up(sum.error(), problem_.uncertainty());

    const std::lock_guard lock(mutex_);
    lowest_ = std::min(lowest_, add_down(value, -error));
    if (value >= value_) return;
    x_ = x;
    value_ = value;
    highest_ = add_up(value, error);
    optimal_cutoff_ =
        std::min(optimal_cutoff_, improvement_cutoff(problem_, grid_, value, allowance_.offset));
    // A little is held back, so that the gap is within the allowance after rounding too.
    const double allowed =
        (1 - step_slack) * allowance_.relative * std::abs(value + allowance_.offset);
    cutoff_ = std::min({cutoff_.load(), optimal_cutoff_, value - allowed});
}

std::optional<Point> Incumbent::x() const {
    const std::lock_guard lock(mutex_);
    return x_;
}

Target Incumbent::target() {
    return {[this] { return cutoff(); }, [this](const Point& x) { offer(x); }};
}

double Incumbent::proven(double searched) const {
    const std::lock_guard lock(mutex_);
    if (!x_) return searched >= optimal_cutoff_ ? infinity : searched;
    if (grid_.step > 0 && std::isfinite(searched)) {
        // A point that was not offered is at most this many whole steps below the best one.
        const double room = add_up(add_up(highest_, grid_.noise), -searched);
        const double steps = std::max(0.0, std::floor(round_up(room / grid_.step)));
        double drop = steps * grid_.step;
        if (std::fma(steps, grid_.step, -drop) > 0) drop = round_up(drop);
        searched = std::max(searched, add_down(lowest_, -add_up(drop, grid_.noise)));
    }
    return std::min(searched, lowest_);
}

bool Incumbent::is_optimal(double searched) const {
    const std::lock_guard lock(mutex_);
    return x_ && searched >= optimal_cutoff_;
}

}  // namespace bqpgap
