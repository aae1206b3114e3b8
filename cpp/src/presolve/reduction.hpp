#pragma once

#include <optional>
#include <vector>

#include "bqpgap/control.hpp"
#include "bqpgap/problem.hpp"
#include "presolve/graph.hpp"
#include "presolve/row_reduction.hpp"
#include "presolve/steps.hpp"

namespace bqpgap {

/// A problem cut down to independent parts. In exact arithmetic,
///
///     min f = constant + the sum of the minima of the parts.
///
/// It keeps one minimiser, not all. A problem that no rule applies to is its own only part.
/// The result is valid however early `control` stops the work.
class Reduction {
public:
    Reduction(const Problem& problem, Control& control);

    const std::vector<Problem>& parts() const { return parts_; }
    const Exact& constant() const { return constant_; }
    /// What the caller declared of the problem, unless its only part has kept that.
    double uncertainty() const { return uncertainty_; }
    /// Rows that no point meets together, if that was shown. One part is then infeasible.
    std::vector<int> conflict() const { return rows_ ? rows_->conflict : std::vector<int>(); }

    /// From a point of each part, a point where f is constant + the sum of their values.
    Point lift(const std::vector<Point>& points) const;
    /// A point of each part, such that their lift is no worse than x, which must be feasible.
    std::vector<Point> project(const Point& x) const;

private:
    /// The vertices of a part: its variables, and the root or a copy of it if it has linear terms.
    struct Component {
        std::vector<int> variables;
        int root = -1;
    };

    /// False if it leaves the problem as it is.
    bool reduce(const Problem& problem, Control& control);
    void add_part(const ReductionGraph& graph, const std::vector<int>& vertices,
                  std::vector<int>& positions);

    /// The rules on rows come first. The rest is about their first piece, and the others are the
    /// last parts.
    std::optional<RowReduction> rows_;
    int size_;  ///< Of the problem or that piece, and so the number of the root.
    int vertices_;
    std::vector<Step> steps_;
    std::vector<Component> components_;
    std::vector<Problem> parts_;
    Exact constant_;
    double uncertainty_ = 0;
};

}  // namespace bqpgap
