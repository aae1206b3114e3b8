// The best point so far, and the one place that decides what "optimal" means: no feasible point is
// better, in exact arithmetic.
//
// Where the values of f have a common step, a search may stop nearly a step below the best point.
// Elsewhere it must look just past it, since its bounds are short by their rounding margins, and
// each point that it finds there is compared exactly. Those can be countless. Once they have cost
// too much the cutoff drops below them, and the point is no longer called optimal.
#pragma once

#include <atomic>
#include <mutex>
#include <optional>

#include "bqpgap/problem.hpp"
#include "engines/engine.hpp"
#include "model/exact.hpp"
#include "model/value_grid.hpp"

namespace bqpgap {

/// How far short of optimal a search may stop.
struct Allowance {
    /// By `relative` * |value + offset|.
    double relative = 0;
    double offset = 0;
    /// Without this, by what rounding blurs, at once.
    bool settles_ties = true;
};

/// A point that is better than one of the exact `value` is below this.
double improvement_cutoff(ValueGrid grid, const Exact& value);

/// A bound this close below `value` may be short of it by its rounding margin alone.
double rounding_gap(const Problem& problem, double value);

/// Any thread may use it. `searched` is always a value below which every feasible point, or one
/// that is no worse, has been offered.
class Incumbent {
public:
    explicit Incumbent(const Problem& problem, Allowance allowance = {});

    /// Keeps x if it is feasible and the best so far.
    void offer(const Point& x);
    /// Records work on points that are at least `bound`.
    void charge(double bound, double cost);
    /// Another search has looked no further than this, so there is no use in doing so.
    void limit_cutoff(double cutoff);

    std::optional<Point> x() const;
    /// Infinity while there is no point.
    double value() const { return value_; }
    /// Points from here up need not be looked at. It never rises.
    double cutoff() const { return cutoff_; }
    Allowance allowance() const { return allowance_; }
    Target target();

    /// The bound on the minimum. It uses the step between values, and is infinity if the problem is
    /// infeasible.
    double proven(double searched) const;
    bool is_optimal(double searched) const;
    /// Whether the point is optimal but for rounding.
    bool is_near_optimal(double searched) const;

private:
    void lower_cutoff();

    const Problem& problem_;
    Allowance allowance_;
    ValueGrid grid_;

    mutable std::mutex mutex_;
    std::optional<Point> x_;
    Exact exact_;
    std::atomic<double> value_ = infinity;
    std::atomic<double> cutoff_;
    double optimal_cutoff_;
    double tie_cutoff_;  ///< From here up, points are too near the best one to matter much.
    double tie_credit_;
};

}  // namespace bqpgap
