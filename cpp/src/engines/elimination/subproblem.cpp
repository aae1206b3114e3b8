#include "engines/elimination/subproblem.hpp"

#include <cmath>
#include <utility>

#include "linalg/rounding.hpp"
#include "model/terms.hpp"

namespace bqpgap::elimination {
namespace {

Point known_point(const Job& job) {
    const std::optional<Point> best = job.target.best();
    return best ? job.restriction.project(*best) : Point(job.restriction.free_count(), 1);
}

}  // namespace

Subproblem::Subproblem(const Job& job)
    : job_(job),
      problem_(job.rest()),
      reference_(known_point(job)),
      weighted_(weighted_graph(problem_, reference_)) {}

Point Subproblem::point_at(const Flips& flips) const {
    return job_.restriction.lift(flipped(reference_, flips));
}

Flips Subproblem::flips_to(const Point& x) const {
    const Point rest = job_.restriction.project(x);
    Flips flips(graph().size());
    for (std::size_t i = 0; i < rest.size(); ++i) flips[i] = rest[i] != reference_[i] ? 1 : 0;
    return flips;
}

void Subproblem::offer(const Flips& flips) const { job_.target.found(point_at(flips)); }

void Subproblem::move_to(const Flips& flips) {
    reference_ = flipped(std::move(reference_), flips);
    move_reference(weighted_.graph, flips, weighted_.weights);
}

double Subproblem::value_below(const Flips& flips) const {
    return (exact_value(problem_, flipped(reference_, flips)) - problem_.uncertainty()).lower();
}

double value_below(double value, const Weights& weights, Wide excess) {
    if (excess == weights.margin) return value;
    // The unit, the conversion and the product are each right to a rounding.
    const double rise = weights.unit * static_cast<double>(excess - weights.margin);
    return add_down(value, round_down(rise - std::abs(rise) * accumulated_roundoff(4)));
}

}  // namespace bqpgap::elimination
