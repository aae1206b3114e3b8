#pragma once

#include <optional>

#include "bqpgap/control.hpp"
#include "bqpgap/problem.hpp"

namespace bqpgap {

/// The best bound and the best feasible point of a problem so far.
class Bracket {
public:
    /// The caller's objective is `offset` above that of `problem`, and within `uncertainty` of
    /// that. Every improvement goes to `control` in those terms.
    Bracket(const Problem& problem, double offset, double uncertainty, Control& control);

    const Problem& problem() const { return problem_; }
    double bound() const { return bound_; }
    double value() const { return value_; }
    const std::optional<Point>& x() const { return x_; }

    void raise(double bound);
    /// Keeps a feasible point if it is the best.
    void offer(std::optional<Point> x);

    /// Whether `bound` leaves no gap to the best point.
    bool is_closed_by(double bound) const;
    /// Whether the bound is above every value on the cube, which leaves no feasible point.
    bool is_empty() const;

    /// A bound of `problem` as a bound of the caller's objective.
    double with_offset(double bound) const;

private:
    const Problem& problem_;
    double offset_;
    double uncertainty_;
    Control& control_;
    double bound_ = -infinity;
    double value_ = infinity;
    std::optional<Point> x_;
};

}  // namespace bqpgap
