// Chooses the multipliers that make a triangular search of one problem cheapest.
//
// Triangle multipliers shrink the radius but flatten the matrix, and which effect wins depends on
// the problem. So they are scaled by a weight from 0 to 1, and the weight is chosen by estimating
// each tree. All costs are nominal nanoseconds from a model, so runs repeat.
#pragma once

#include <optional>
#include <vector>

#include "bqpgap/control.hpp"
#include "bqpgap/problem.hpp"
#include "engines/triangular/search.hpp"
#include "sdp/triangle_dual.hpp"

namespace bqpgap {

/// What a subproblem inherits from its parent.
struct DualStart {
    TriangleDual dual;  ///< Empty for a cold start.
    int rung = 0;       ///< The place of the triangles' weight on its ladder. At 0 they are unused.

    DualStart fix(const Point& partial) const {
        return {dual.empty() ? dual : dual.fix(partial), rung};
    }
};

class Planner {
public:
    /// For a problem of 1 to `max_dense_size` variables. Nothing, if it is proven infeasible.
    static std::optional<Planner> make(const Problem& problem, DualStart start, bool triangles,
                                       Control& control);

    /// Makes the first plan. False if `control` stopped it, and then there is no form.
    bool plan(double cutoff);
    /// Whether another round of work on the triangles is likely to save more than it costs.
    bool worth_tightening() const;
    void tighten(double cutoff);
    /// Estimates the plan again, after the cutoff has fallen.
    void estimate(double cutoff);

    const TriangularForm& form() const { return best_->form; }
    /// The estimated cost of the planned search.
    double search_cost() const { return best_->cost; }
    /// The cost of making one plan, and of everything done here so far.
    double plan_cost() const;
    double spent() const { return spent_; }
    std::int64_t nodes() const { return nodes_; }

    /// Every feasible point with f(x) below this has been passed to a target.
    double bound() const { return bound_; }

    /// Runs the planned search. True if it finished within `budget`.
    bool search(const Target& target, double budget);
    /// Raises `bound` as far towards the cutoff as a search of about this cost can.
    void lift(const Target& target, double budget);

    /// These two alone read the clock, and matter only to a run that its time limit is about to
    /// end.
    bool is_short_of_time() const;
    /// Raises `bound` as far as the time left allows.
    void use_up_time(const Target& target);

    /// A primal factor, for rounding.
    Matrix factor() const { return start_.dual.empty() ? factor_ : start_.dual.factor(); }
    /// A variable to branch on.
    int branch() const;
    DualStart warm_start() &&;

private:
    struct Plan {
        TriangularForm form;
        double cost;
    };

    Planner(Problem relaxed, DualStart start, Control& control);

    /// The place on the ladder of weights where most problems settle.
    static constexpr int first_rung = 3;

    double rung_weight() const;
    double step_cost() const;
    double round_cost() const;
    /// What the time left pays for, at the pace so far.
    double affordable() const;
    void improve_dual(int steps);
    std::optional<TriangularForm> make_form(double weight, double cutoff, double reach);
    /// Plans at a rung, and keeps the plan if it is the best. Returns its cost.
    double try_rung(int rung, double cutoff);
    bool run(const TriangularForm& form, const Target& target, double budget);

    Problem relaxed_;
    Matrix C_;
    Control* control_;
    DualStart start_;
    bool cold_;
    bool triangles_ = true;
    /// With equalities, the penalty is too stiff for the low-rank dual. These replace it.
    std::vector<double> diagonal_;
    Matrix factor_;

    std::vector<double> pulls_;  ///< The diagonal multipliers of the last form.
    std::optional<Plan> best_;
    int best_rung_ = 0;
    int rounds_ = 0;
    double last_gain_ = infinity;
    double bound_ = -infinity;
    double spent_ = 0;
    std::int64_t nodes_ = 0;
};

}  // namespace bqpgap
