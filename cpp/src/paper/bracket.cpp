#include "paper/bracket.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "model/range.hpp"
#include "model/terms.hpp"
#include "tree/incumbent.hpp"

namespace bqpgap {
namespace {

/// A gap counts as zero only up to this share of the magnitude, which the SDP's error is within.
constexpr double gap_of_magnitude = 1e-9;
/// Huge coefficients can cancel, as a penalty does, so the gap must be small beside the value too.
constexpr double gap_of_value = 1e-7;

}  // namespace

Bracket::Bracket(const Problem& problem, Offset offset, Control& control)
    : problem_(problem), offset_(offset), control_(control) {
    raise(trivial_bound(problem));
}

void Bracket::raise(double bound) {
    bound_ = std::max(bound_, bound);
    control_.report(offset_.add_to_bound(bound_), value_ + offset_.value);
}

void Bracket::offer(std::optional<Point> x) {
    if (!x || !problem_.is_feasible(*x)) return;
    const Exact value = exact_value(problem_, *x);
    if (x_ && !(value < exact_)) return;
    exact_ = value;
    value_ = value.value();
    x_ = std::move(x);
    raise(bound_);
}

bool Bracket::is_closed_by(double bound) const {
    const double gap = value_ - bound;
    const auto is_within = [&](double limit) { return gap <= limit + problem_.uncertainty(); };
    if (!is_within(gap_of_magnitude * problem_.magnitude())) return false;
    const ValueGrid grid = value_grid(problem_);
    if (grid.step > rounding_gap(problem_, 0) && gap + grid.noise >= grid.step) return false;
    return is_within(gap_of_value * std::abs(value_ + offset_.value) + rounding_gap(problem_, 0));
}

bool Bracket::proves_optimum() const {
    const ValueGrid grid = value_grid(problem_);
    return x_ && (problem_.residuals().declared == 0 || grid.step > 0) &&
           bound_ >= improvement_cutoff(grid, exact_);
}

bool Bracket::is_empty() const { return bound_ >= ceiling(problem_); }

}  // namespace bqpgap
