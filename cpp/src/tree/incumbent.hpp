#pragma once

#include <atomic>
#include <mutex>
#include <optional>

#include "bqpgap/problem.hpp"
#include "engines/triangular/search.hpp"
#include "model/value_grid.hpp"

namespace bqpgap {

/// How far short of optimal a search may stop: by `relative` * |value + offset|.
struct Allowance {
    double relative = 0;
    double offset = 0;
};

/// Above f at every point.
double ceiling(const Problem& problem);
/// Not above f at any point.
double trivial_bound(const Problem& problem);

/// A point must be below this to count as better than `value`: nearly a step lower where the
/// values have one, and else lower by a relative 1e-10 of value + offset.
double improvement_cutoff(const Problem& problem, ValueGrid grid, double value, double offset = 0);

/// The best feasible point so far, and what it lets a search skip. Any thread may use it.
class Incumbent {
public:
    explicit Incumbent(const Problem& problem, Allowance allowance = {});

    /// Keeps x if it is feasible and the best so far.
    void offer(const Point& x);

    std::optional<Point> x() const;
    /// Infinity while there is no point.
    double value() const { return value_; }
    /// Points from here up need not be looked at. It never rises.
    double cutoff() const { return cutoff_; }
    Allowance allowance() const { return allowance_; }
    Target target();

    /// The bound on the minimum, given that every feasible point below `searched` was offered.
    /// It uses the step between values, and is infinity if the problem is then infeasible.
    double proven(double searched) const;
    /// Whether the same premise proves the point optimal.
    bool is_optimal(double searched) const;

private:
    const Problem& problem_;
    Allowance allowance_;
    ValueGrid grid_;

    mutable std::mutex mutex_;
    std::optional<Point> x_;
    std::atomic<double> value_ = infinity;
    std::atomic<double> cutoff_;
    double optimal_cutoff_;
    /// The exact f of the best point is at most `highest_`, and of every point at least `lowest_`.
    double highest_ = infinity;
    double lowest_ = infinity;
};

}  // namespace bqpgap
