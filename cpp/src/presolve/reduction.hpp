#pragma once

#include <span>
#include <vector>

#include "bqpgap/control.hpp"
#include "bqpgap/problem.hpp"
#include "presolve/reduction_rules.hpp"

namespace bqpgap {

/// A problem cut down to independent parts, with
///
///     |min f - (constant + the sum of the minima of the parts as stored)| <= uncertainty.
///
/// It keeps one minimiser, not all. A problem that has constraints, or that no rule applies to, is
/// its own only part. The result is valid however early `control` stops the work.
class Reduction {
public:
    Reduction(const Problem& problem, Control& control);

    const std::vector<Problem>& parts() const { return parts_; }
    double constant() const { return constant_; }
    /// The problem's own uncertainty is in it. 0 for integer data.
    double uncertainty() const { return uncertainty_; }

    /// From a point of each part, a point where f is constant + the sum of their values, to within
    /// the uncertainty.
    Point lift(const std::vector<Point>& points) const;
    /// A point of each part, such that their lift is no worse than x but for rounding.
    std::vector<Point> project(const Point& x) const;

private:
    Reduction(const Problem& problem, Control& control, int depth);

    void keep_whole(const Problem& problem);
    void split(ReductionGraph& graph, std::vector<std::vector<int>> blocks);
    void reduce_parts(Control& control, int depth);
    /// Takes its points off the front of `points`.
    Point lift_next(std::span<const Point>& points) const;

    int root_;  ///< The vertex that stands for the constant 1, which is n.
    std::vector<Elimination> steps_;
    /// The vertices that are the variables of each block, and then the root if it is in the block.
    std::vector<std::vector<int>> blocks_;
    /// The reduction of each block, or none if the blocks are the parts.
    std::vector<Reduction> children_;
    std::vector<Problem> parts_;
    double constant_ = 0;
    double uncertainty_ = 0;
};

}  // namespace bqpgap
