// Chooses the multipliers that make a triangular search of one problem cheapest. It runs no search.
//
// Triangle multipliers shrink the radius but flatten the matrix, and which effect wins depends on
// the problem. So they are scaled by a weight from 0 to 1, and the weight is chosen by estimating
// each tree. Where it is 0, the planner changes over to the look-ahead once the search is long
// enough to repay the dearer plans. Where triangles pay, splitting and fitting them again gains
// more.
#pragma once

#include <optional>
#include <vector>

#include "bqpgap/control.hpp"
#include "bqpgap/problem.hpp"
#include "engines/triangular/centred_form.hpp"
#include "sdp/triangle_dual.hpp"

namespace bqpgap {

/// What a subproblem's planner inherits from its parent's.
struct DualStart {
    TriangleDual dual;  ///< Empty for a cold start.
    int weight = 0;     ///< A place in `tuning::triangle_weights`. At 0 the triangles are unused.

    DualStart restricted(const Restriction& step) const {
        return {dual.empty() ? dual : dual.restricted(step), weight};
    }
};

class Planner {
public:
    /// For a problem of 1 to `max_dense_size` variables. Nothing, if it is proven infeasible.
    static std::optional<Planner> make(const Problem& problem, DualStart start, bool triangles,
                                       Control& control);

    /// Makes the first plan. False if `control` stopped it, and then there is no form.
    bool plan(double cutoff, Control& control, bool look_ahead = false);
    /// Whether another round of work on the triangles is likely to save more than it costs.
    bool worth_tightening() const;
    void tighten(double cutoff, Control& control);
    /// The same for the change to plans that look ahead, which is kept only if it does pay.
    bool worth_looking_ahead() const;
    void look_ahead(double cutoff, Control& control);
    bool looks_ahead() const { return ahead_; }
    /// Estimates the plan again, after the cutoff has fallen.
    void estimate(double cutoff);
    /// A form for a search that goes only `reach` above the base of the planned one.
    std::optional<TriangularForm> truncated_form(double cutoff, double reach, Control& control);

    const TriangularForm& form() const { return best_->form; }
    /// The estimated cost of the planned search, and the cost of the planning so far.
    double search_cost() const { return best_->cost; }
    double plan_cost() const;
    /// What the search would cost with the branching and the plans that it is worth.
    double forecast() const;
    double spent() const { return spent_; }
    /// The best that any multipliers so far prove.
    double bound() const { return bound_; }

    /// A primal factor, for rounding.
    Matrix factor() const { return start_.dual.empty() ? factor_ : start_.dual.factor(); }
    /// A variable to branch on.
    int branch() const;
    DualStart warm_start() const;

private:
    struct Plan {
        TriangularForm form;
        double cost;
        int weight;
    };

    Planner(Problem relaxed, DualStart start);

    double step_cost() const;
    void improve_dual(int steps, Control& control);
    std::optional<TriangularForm> make_form(double weight, double cutoff, double reach,
                                            Control& control);
    /// Plans with a weight, and keeps the plan if it is the best. Returns its cost.
    double try_weight(int weight, double cutoff, Control& control);
    /// Moves the weight in one direction while the cost falls. False if it stays.
    bool climb(int direction, double& cost, double cutoff, Control& control);

    Problem relaxed_;
    Matrix C_;
    DualStart start_;
    bool cold_;
    bool triangles_ = true;
    bool ahead_ = false;
    bool tried_ahead_ = false;
    /// With equalities, the penalty is too stiff for the low-rank dual. These replace it.
    std::vector<double> diagonal_;
    Matrix factor_;

    std::vector<double> last_diagonal_;  ///< The diagonal multipliers of the last form.
    std::optional<Plan> best_;
    int rounds_ = 0;
    double last_gain_ = infinity;
    double least_with_triangles_ = infinity;  ///< The cost of any round's search.
    double bound_ = -infinity;
    double spent_ = 0;
};

}  // namespace bqpgap
