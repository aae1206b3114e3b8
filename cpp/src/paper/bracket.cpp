#include "paper/bracket.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "linalg/rounding.hpp"
#include "model/value_grid.hpp"
#include "tree/incumbent.hpp"

namespace bqpgap {
namespace {

/// A gap counts as zero only up to this share of the magnitude, which the SDP's error is within.
constexpr double gap_of_magnitude = 1e-9;
/// Huge coefficients can cancel, as a penalty does, so the gap must be small beside the value too.
constexpr double gap_of_value = 1e-7;

/// About the most that the margins of a proof take off: no gap can be shown to be smaller.
double rounding_gap(const Problem& problem) {
    return 8 * std::pow(problem.size() + 4, 2) * unit_roundoff * problem.magnitude();
}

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
    if (!x) return;
    const double value = problem_.evaluate(*x);
    if (value >= value_) return;
    value_ = value;
    x_ = std::move(x);
    raise(bound_);
}

bool Bracket::is_closed_by(double bound) const {
    const double gap = value_ - bound;
    const auto is_within = [&](double limit) { return gap <= limit + problem_.uncertainty(); };
    if (!is_within(gap_of_magnitude * problem_.magnitude())) return false;
    const ValueGrid grid = value_grid(problem_);
    if (grid.step > 0 && gap + grid.noise >= grid.step) return false;
    return is_within(gap_of_value * std::abs(value_ + offset_.value) + rounding_gap(problem_));
}

bool Bracket::is_empty() const { return bound_ >= ceiling(problem_); }

}  // namespace bqpgap
