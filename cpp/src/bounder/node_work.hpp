// The work on one node of a Bounder. Each step is skipped once the cutoff has been passed.
#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <vector>

#include "engines/triangular/planned_search.hpp"
#include "model/range.hpp"
#include "tree/incumbent.hpp"

namespace bqpgap {

/// It runs apart from the other engines, since its warm start passes from node to node.
inline bool is_lifted(const EngineKind& kind) { return kind.name == "lifted"; }

/// Everything in it is in the free variables of the node.
class NodeWork {
public:
    /// `rest` is what the node leaves of the problem, and must outlive this. `bound` is proven
    /// already, and points from `threshold` up are of no interest.
    NodeWork(const Problem& rest, double bound, double threshold, Control& control);

    /// Whether the bound has still to reach the threshold, and the best point may not be optimal.
    bool is_open();
    /// Whether the threshold parts the points, so that those below it may share values.
    bool could_imply() const;

    void offer(const Point& x) { incumbent_.offer(x); }
    /// Offers what a short tabu search makes of `guess`.
    void improve(Point guess);

    /// Takes an ancestor's multipliers. They belong to `lagrangian`, which stands in for a problem
    /// with constraints.
    void inherit(std::vector<double> multipliers, std::optional<Problem> lagrangian);
    /// Bounds by those multipliers as they are.
    void prove_inherited();
    /// Finds new multipliers by sweeps on the dual of `start`. It needs a problem of dense size,
    /// with no constraints.
    void refit(DualStart& start);
    /// Solves the SDP from nothing, whatever the size and the constraints.
    void solve_sdp();
    /// Adds Theorem 1 to the latest multipliers.
    void apply_theorem();
    /// Makes the warm start of a whole problem, with the triangle inequalities that pay in it.
    void find_cuts(DualStart& start);
    /// Bounds by the lifted engine, from `start`, which it renews. This node is `whole` with the
    /// values `forced`. True if the triangular search would add little.
    bool lift(const Problem& whole, const Point& forced, std::shared_ptr<const WarmStart>& start,
              std::optional<double> seconds);
    /// Gives the engines for sparse and for nearly linear problems their chance to close the node.
    void try_other_engines(std::optional<double> seconds);
    /// Closes the node if the estimated search fits the budget, and else raises the bound a little.
    void search(DualStart& start, std::optional<double> seconds);
    /// Fixes each variable in turn at the latest multipliers, for `implied` and `branch`.
    void probe();

    /// Proven.
    double bound() const { return incumbent_.proven(searched_); }
    bool is_solved() const { return incumbent_.is_optimal(searched_); }
    std::optional<Point> x() const { return incumbent_.x(); }
    const std::vector<double>& multipliers() const { return multipliers_; }
    /// The values that every feasible point below the threshold has.
    const Point& implied() const { return implied_; }
    int branch() const { return branch_ ? *branch_ : 0; }

private:
    double cutoff() const { return std::min(threshold_, incumbent_.cutoff()); }
    void raise(double searched) { searched_ = std::max(searched_, searched); }
    /// The unconstrained problem that `multipliers_` belong to.
    const Problem& relaxed() const { return lagrangian_ ? *lagrangian_ : rest_; }
    /// Takes the bound of the multipliers, after a shift of at least this share of the scale.
    void prove(double roughness);
    void round(const Matrix& factor, int tries);
    /// Searches all the way if the estimate fits the budget, and else a part of the way.
    void close_or_raise(PlannedSearch& search, double budget);
    void search_part_way(PlannedSearch& search, double budget);
    Target target();
    /// Lists the points below the threshold if that fits the budget, and keeps what they share.
    void imply_by_search(const TriangularForm& form, double budget);

    const Problem& rest_;
    Control& control_;
    Incumbent incumbent_;
    double threshold_;
    double searched_;  ///< Every feasible point below this has been offered.

    std::optional<Problem> lagrangian_;
    std::vector<double> multipliers_;
    double shift_ = 0;  ///< What the multipliers are known to need.
    Matrix factor_;
    Point implied_;
    std::optional<int> branch_;
    /// What a plan had to close between its base and the threshold, or 0 without one.
    double radius_ = 0;
};

}  // namespace bqpgap
