#include "model/attainable.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/rounding.hpp"
#include "model/value_grid.hpp"

namespace bqpgap {
namespace {

/// The part of a step that a threshold stays above the value below it, for the sake of rounding.
constexpr double clearance = 0x1p-10;

}  // namespace

Attainable::Attainable(const Problem& problem) {
    const ValueGrid grid = value_grid(problem);
    const Sum anchor = problem.sum_terms(Point(problem.size(), 1));
    anchor_ = anchor.value();
    step_ = grid.step;
    slack_ = add_up(grid.noise, add_up(anchor.error(), problem.uncertainty()));
}

double Attainable::raise(double bound) const {
    if (step_ == 0) return bound;
    const double distance = add_down(add_down(bound, -anchor_), -slack_);
    const double steps = std::ceil(round_down(distance / step_));
    double rise = steps * step_;
    if (!std::isfinite(bound + rise)) return bound;
    if (std::fma(steps, step_, -rise) < 0) rise = round_down(rise);
    return std::max(bound, add_down(add_down(anchor_, rise), -slack_));
}

double Attainable::threshold(double cutoff) const {
    if (step_ == 0 || !std::isfinite(cutoff)) return cutoff;
    const double steps = std::ceil((cutoff - anchor_ + slack_) / step_) - 1;
    const double lower = anchor_ + (steps + clearance) * step_ + slack_;
    return lower < cutoff && raise(lower) >= cutoff ? lower : cutoff;
}

}  // namespace bqpgap
