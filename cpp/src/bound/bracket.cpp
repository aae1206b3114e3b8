#include "bound/bracket.hpp"

#include <algorithm>
#include <utility>

#include "linalg/rounding.hpp"
#include "model/value_grid.hpp"

namespace bqpgap {
namespace {

/// A gap up to this share of the problem's magnitude is zero: the SDP is solved no further.
constexpr double zero_gap = 1e-9;

/// How far from the constant the caller's objective can be.
double spread(const Problem& problem) { return add_up(problem.magnitude(), problem.uncertainty()); }

}  // namespace

Bracket::Bracket(const Problem& problem, double offset, double uncertainty, Control& control)
    : problem_(problem), offset_(offset), uncertainty_(uncertainty), control_(control) {
    raise(add_down(problem.constant(), -spread(problem)));
}

void Bracket::raise(double bound) {
    bound_ = std::max(bound_, bound);
    control_.report(with_offset(bound_), value_ + offset_);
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
    if (!(gap <= zero_gap * problem_.magnitude() + problem_.uncertainty())) return false;
    // Beside a huge coefficient, a whole step of the objective can be within that tolerance.
    const ValueGrid grid = value_grid(problem_);
    return grid.step == 0 || gap + grid.noise < grid.step;
}

bool Bracket::is_empty() const { return bound_ > add_up(problem_.constant(), spread(problem_)); }

double Bracket::with_offset(double bound) const {
    return add_down(add_down(bound, -uncertainty_), offset_);
}

}  // namespace bqpgap
