// The low-rank descent goes first, as it is several times faster wherever it converges. What it
// leaves open goes to the interior-point method, up to the size where that is affordable.
#include "sdp/graph_relaxation.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "linalg/definite.hpp"
#include "linalg/dense.hpp"
#include "linalg/rounding.hpp"
#include "runtime/assert.hpp"
#include "sdp/dual_point.hpp"
#include "sdp/interior_point.hpp"
#include "sdp/pieces.hpp"
#include "sdp/primal_factor.hpp"
#include "sdp/proof_budget.hpp"
#include "sdp/tuning.hpp"

namespace bqpgap {
namespace {

/// The multiplications of the descent that take about as long as the interior-point method.
double interior_work(int n) { return 25 * std::pow(n + 30, 3); }

double total(const std::vector<double>& y) { return std::reduce(y.begin(), y.end()); }

/// Steps back from a low-rank point into both cones, far enough to be near the central path.
InteriorStart step_inside(const SparseSymmetric& C, const LowRankSolution& near, Control& control) {
    const double mean = total(near.multipliers) / C.order();
    const double lowest = estimate_lowest(C, near.multipliers, control, infinity).value;
    const double shift = std::max(-2 * lowest, sdp::tuning::least_step_inside * mean);
    const double blend = std::min(3 * shift / mean, 1.0);
    Matrix X = multiply(near.factor, near.factor, Transpose::no, Transpose::yes);
    for (double& value : X) value *= 1 - blend;
    for (int i = 0; i < C.order(); ++i) X(i, i) = 1;
    return {std::move(X), lift(near.multipliers, -shift)};
}

}  // namespace

void keep_better(std::vector<double>& y, std::vector<double> other) {
    if (!other.empty() && (y.empty() || !(total(y) < total(other)))) y = std::move(other);
}

double least_stage_budget(int order, std::size_t entries) {
    return 1000.0 * order + 40 * static_cast<double>(entries);
}

GraphRelaxation::GraphRelaxation(const SparseSymmetric& C, double total_budget, Control& control)
    : GraphRelaxation(C, total_budget, sdp::tuning::large_work, control) {
    needs_factor_ = true;
}

GraphRelaxation::GraphRelaxation(const SparseSymmetric& C, double budget, double work,
                                 Control& control)
    : C_(C), control_(control), total_budget_(budget), work_(work) {}

double GraphRelaxation::first_budget() {
    const int n = C_.order();
    const double least = least_stage_budget(n + 1, C_.values.size());
    if (n <= sdp::tuning::largest_whole_order)
        plan_ = plan_proof(C_, total_budget_, control_).elimination;
    if (!plan_) return least;
    const double sweeps =
        2 * sdp::tuning::fewest_proven_sweeps * (sweep_cost(C_) + product_cost(C_));
    return std::max(least, factorisation_cost(*plan_, control_) + reduction_cost(n) + sweeps);
}

StageResult GraphRelaxation::solve(double budget, bool no_fallback) {
    const int n = C_.order();
    if (C_.values.empty()) {
        Matrix ones(n, 1);
        std::ranges::fill(ones, 1);
        return {std::vector<double>(n), std::move(ones)};
    }
    if (budget < least_stage_budget(n, C_.values.size())) return {{}, {}, StageEnd::budget};
    double planning_cost = 0;
    if (!plan_) {
        ProofPlan plan = plan_proof(C_, budget, control_);
        plan_ = std::move(plan.elimination);
        planning_cost = plan.cost;
    }
    if (!(no_fallback && n <= largest_direct_order) && control_.should_stop())
        return {{}, {}, StageEnd::stopped};
    if (plan_) {
        const double spare = budget - factorisation_cost(*plan_, control_) - reduction_cost(n);
        if (spare >= sdp::tuning::fewest_proven_sweeps * (sweep_cost(C_) + product_cost(C_)))
            return solve_whole(spare, no_fallback);
    }
    return solve_in_halves(budget - planning_cost);
}

LowRankDescent& GraphRelaxation::descent() {
    const bool exact = C_.order() <= sdp::tuning::largest_exact_order;
    if (!descent_)
        descent_.emplace(C_, exact ? interior_work(C_.order()) : work_, !exact, control_);
    return *descent_;
}

/// `budget` is for the sweeps, and for about as many Lanczos steps.
StageResult GraphRelaxation::solve_whole(double budget, bool no_fallback) {
    const int n = C_.order();
    const bool exact = n <= sdp::tuning::largest_exact_order, small = n <= largest_direct_order;
    Control part(control_, no_fallback ? control_.remaining() / 2 : infinity, 1);
    descent().run(budget / (sweep_cost(C_) + product_cost(C_)), part);
    LowRankSolution found = descent().solution();
    if (!(no_fallback && small) && control_.should_stop())
        return {{}, std::move(found.factor), StageEnd::stopped};

    const bool interior =
        descent().has_ended() && interior_work(n) <= descent_speed * total_budget_;
    if (exact && interior && !found.converged) return solve_by_interior(found);

    const double steps = (budget - found.sweeps * sweep_cost(C_)) / product_cost(C_);
    StageResult best{make_feasible(found.multipliers, found.converged, steps), found.factor};
    const double gap = total(best.y) / total(found.multipliers) - 1;
    if (descent().has_ended() && gap <= (exact ? sdp::tuning::exact_gap : sdp::tuning::large_gap))
        return best;
    if (control_.should_stop()) {
        best.end = StageEnd::stopped;
    } else if (interior && n <= largest_interior_order) {
        StageResult second = solve_by_interior(found);
        if (second.end == StageEnd::finished) best.factor = std::move(second.factor);
        keep_better(best.y, std::move(second.y));
        best.end = second.end;
    } else if (!descent().has_ended() || n <= largest_interior_order || steps < lanczos_limit) {
        best.end = StageEnd::budget;
    }
    return best;
}

std::vector<double> GraphRelaxation::make_feasible(const std::vector<double>& y, bool converged,
                                                   double steps) {
    BQPGAP_ASSERT(plan_.has_value());
    const Elimination& plan = plan_.value();
    if (converged && C_.order() > sdp::tuning::largest_tiny_order) {
        const double hope = -sdp::tuning::expected_gap * total(y) / C_.order();
        if (const auto floor = prove_eigenvalue_floor(C_, y, hope, plan, control_))
            return lift(y, *floor);
    }
    return lift(y, lowest_eigenvalue_bound(C_, y, plan, control_, steps));
}

/// Every iterate is a bound, so this needs no stages: it runs until just the proof has time.
StageResult GraphRelaxation::solve_by_interior(const LowRankSolution& near) {
    const Elimination& plan = plan_.value();
    Control part(control_, control_.remaining() - 2e-9 * factorisation_cost(plan, control_), 1);
    InteriorStart start = step_inside(C_, near, part);
    if (part.should_stop())
        return {make_feasible(near.multipliers, false, infinity), near.factor, StageEnd::stopped};
    const InteriorSolution found = solve_interior(C_.dense(), {}, {}, part, std::move(start));
    // The iterate is feasible but for rounding, so it needs no eigenvalue either.
    const auto floor = prove_eigenvalue_floor(C_, found.multipliers, 0, plan, control_);
    const bool finished = found.finished && (floor || !control_.should_stop());
    return {
        floor ? lift(found.multipliers, *floor) : make_feasible(found.multipliers, false, infinity),
        primal_factor(found.X, control_), finished ? StageEnd::finished : StageEnd::stopped};
}

StageResult GraphRelaxation::solve_in_halves(double budget) {
    // Without a budget, only memory leads here.
    StageResult sum{{}, {}, std::isinf(budget) ? StageEnd::finished : StageEnd::budget};
    const double sweeps = sdp::tuning::factor_share * budget / sweep_cost(C_);
    if (needs_factor_ && sweeps >= sdp::tuning::fewest_proven_sweeps) {
        // The halves have no common primal point, and rounding needs only a rough one.
        descent().run(std::min(sweeps, work_ / descent_speed / sweep_cost(C_)), control_);
        sum.factor = descent().factor();
        budget *= 1 - sdp::tuning::factor_share;
    }
    const std::optional<Bisection> split = bisect(C_, control_);
    if (!split) return {{}, std::move(sum.factor), StageEnd::stopped};

    sum.y = dominant_multipliers(split->crossing);
    const double share = (budget - 10 * product_cost(C_)) / 2;
    for (const Piece& half : split->halves) {
        StageResult piece{{}, {}, StageEnd::stopped};
        if (!control_.should_stop())
            piece = GraphRelaxation(half.graph, share, work_ / 2, control_).solve(share, false);
        keep_better(piece.y, dominant_multipliers(half.graph));
        sum.end = std::max(sum.end, piece.end);
        for (std::size_t k = 0; const int i : half.vertices)
            sum.y[i] = add_up(sum.y[i], piece.y[k++]);
    }
    return sum;
}

}  // namespace bqpgap
