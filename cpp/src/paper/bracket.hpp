#pragma once

#include <optional>

#include "bqpgap/control.hpp"
#include "bqpgap/problem.hpp"
#include "model/exact.hpp"
#include "model/offset.hpp"

namespace bqpgap {

/// The best bound and the best feasible point of a problem so far.
class Bracket {
public:
    /// Every improvement goes to `control` with `offset` added.
    Bracket(const Problem& problem, Offset offset, Control& control);

    const Problem& problem() const { return problem_; }
    Offset offset() const { return offset_; }
    double bound() const { return bound_; }
    double value() const { return value_; }
    const std::optional<Point>& x() const { return x_; }

    void raise(double bound);
    /// Keeps a feasible point if it is the best.
    void offer(std::optional<Point> x);

    /// Whether `bound` leaves no gap to the best point but for rounding.
    bool is_closed_by(double bound) const;
    /// Whether the bound shows that no point is better, in exact arithmetic.
    bool proves_optimum() const;
    /// Whether the bound is above every value on the cube, which leaves no feasible point.
    bool is_empty() const;

private:
    const Problem& problem_;
    Offset offset_;
    Control& control_;
    double bound_ = -infinity;
    double value_ = infinity;
    Exact exact_;
    std::optional<Point> x_;
};

}  // namespace bqpgap
