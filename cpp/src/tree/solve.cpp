// The path of one solve: scale, presolve, relax, find a point, and search the parts in turns. No
// step depends on the time limit, which only ends them, so a longer limit adds to the work of a
// shorter.
#include "bqpgap/solve.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>

#include "heuristics/local_search.hpp"
#include "linalg/rounding.hpp"
#include "model/dense_form.hpp"
#include "model/range.hpp"
#include "model/terms.hpp"
#include "presolve/conflict.hpp"
#include "presolve/hidden_rows.hpp"
#include "presolve/penalty.hpp"
#include "presolve/scaling.hpp"
#include "runtime/float_mode.hpp"
#include "sdp/interior_point.hpp"
#include "sdp/lagrangian.hpp"
#include "sdp/primal_factor.hpp"
#include "sdp/products.hpp"
#include "sdp/relaxation.hpp"
#include "tree/checkpoint.hpp"
#include "tree/parts.hpp"
#include "tree/recovery.hpp"

namespace bqpgap {
namespace {

void check(const Problem& problem, const SolveOptions& options) {
    if (!(options.gap >= 0)) throw std::invalid_argument("gap must be 0 or more");
    if (options.start &&
        (options.start->size() != problem.size() ||
         std::ranges::any_of(*options.start, [](int sign) { return sign != 1 && sign != -1; })))
        throw std::invalid_argument("the start needs a 1 or a -1 for each variable");
}

std::string describe(const Problem& problem, const Reduction& reduction) {
    int left = 0, largest = 0;
    for (const Problem& part : reduction.parts()) {
        left += part.size();
        largest = std::max(largest, part.size());
    }
    const std::size_t parts = reduction.parts().size();
    return "presolve leaves " + std::to_string(left) + " of " + std::to_string(problem.size()) +
           " variables" +
           (parts > 1
                ? ", in " + std::to_string(parts) + " parts of up to " + std::to_string(largest)
                : "");
}

/// Whether it takes interior-point steps that would hold up the engines for long.
bool has_dear_lagrangian(const Problem& problem) {
    const bool iterates = problem.size() < largest_interior_order &&
                          (problem.constraints().size() > 1 || count_inequalities(problem) > 0);
    return iterates && products_cost(problem.constraints(), problem.size()) >
                           tree::tuning::most_early_lagrangian;
}

/// One solve, in the terms of the scaled problem.
class Solver {
public:
    Solver(const Scaled& scaled, const SolveOptions& options, const Strategy& strategy,
           Control& control)
        : scaled_(scaled),
          recovered_(strategy.reductions ? recover_rows(scaled, control) : Recovery()),
          problem_(recovered_.model ? *recovered_.model : scaled.problem()),
          strategy_(strategy),
          control_(control),
          // Past 1, a better point would have a smaller allowance than the one it replaces.
          incumbent_(problem_, {std::min(options.gap, 1.0), scaled.offset() * scaled.scale()}),
          reduction_(reduce(options.start)),
          parts_(reduction_, incumbent_, strategy) {
        if (recovered_.model && strategy.tree.log)
            strategy.tree.log("presolve finds penalties that enforce " +
                              std::to_string(recovered_.rows.size()) + " rows");
        if (strategy.tree.log && !is_finished()) strategy.tree.log(describe(problem_, reduction_));
    }

    DetailedSolution run() {
        namespace tuning = tree::tuning;
        std::optional<Checkpoint::Source> source;
        if (strategy_.checkpoint != nullptr)
            source.emplace(*strategy_.checkpoint, [this] { save(); });
        const bool sdp_first =
            problem_.size() <= tuning::most_size_for_early_sdp || problem_.is_constrained() ||
            (!reduction_.parts().empty() &&
             double(problem_.nonzeros()) > tuning::most_degree_for_late_sdp * problem_.size());
        if (sdp_first && problem_.size() >= tuning::least_size_for_early_tabu) search_before_sdp();
        relax(sdp_first ? infinity : tuning::first_sdp_budget, sdp_first);
        if (!incumbent_.x() || problem_.size() <= tuning::most_size_for_early_sdp)
            for (const std::int8_t sign : Point{1, -1})
                incumbent_.offer(Point(problem_.size(), sign));

        double gap = incumbent_.allowance().relative;
        for (double spent = 0, turn = tuning::first_turn; !is_finished() && !control_.should_stop();
             turn = tuning::turn_growth * (spent += turn)) {
            if (parts_.are_done(gap)) {
                if (gap == 0) break;
                // The gaps of several parts have added up to too much.
                gap = gap > unit_roundoff ? gap / 2 : 0;
            } else if (spent > 0 && !relaxed_) {
                relax_further(turn);
            }
            parts_.search(
                turn, gap, [this](double bound, double value) { report(bound, value); }, control_);
            report(incumbent_.proven(searched()), incumbent_.value());
        }
        if (source) strategy_.checkpoint->update();
        return conclude(is_finished() || parts_.are_done(0));
    }

private:
    Reduction reduce(const std::optional<Point>& start) {
        if (start) incumbent_.offer(*start);
        if (recovered_.x) incumbent_.offer(*recovered_.x);
        if (strategy_.checkpoint != nullptr) restore(*strategy_.checkpoint);
        if (problem_.size() >= tree::tuning::least_size_before_presolve) precede_presolve();
        const bool wanted = strategy_.reductions && early_bound_ < incumbent_.cutoff();
        Control reducing(control_, wanted ? infinity : 0, control_.threads());
        return {problem_, reducing};
    }

    void restore(const Checkpoint& checkpoint) {
        if (checkpoint.x) incumbent_.offer(*checkpoint.x);
        saved_bound_ = checkpoint.bound;
        early_bound_ = scaled_.scaled_bound(saved_bound_);
        control_.report(saved_bound_, scaled_.given_value(incumbent_.value()));
    }

    /// Other threads may be searching, so the bound is the one that was last reported.
    void save() {
        Checkpoint& checkpoint = *strategy_.checkpoint;
        checkpoint.bound = std::max(checkpoint.bound, control_.progress().bound);
        const Problem& whole = scaled_.problem();
        for (const std::optional<Point>& x : {incumbent_.x(), parts_.latest()})
            if (x && whole.is_feasible(*x) &&
                (!checkpoint.x || exact_value(whole, *x) < exact_value(whole, *checkpoint.x)))
                checkpoint.x = x;
    }

    /// Presolve takes a while on a large problem, and a time limit may not wait for it.
    void precede_presolve() {
        try_early_engines();
        if (strategy_.heuristics && !problem_.is_constrained() && !incumbent_.x())
            incumbent_.offer(greedy_point(problem_));
    }

    void try_early_engines() {
        if (control_.should_stop()) return;
        TreeSettings settings = strategy_.tree;
        std::erase_if(settings.engines,
                      [](const EngineKind& kind) { return !kind.precedes_presolve; });
        Tree tree(problem_, {Restriction(problem_.size())}, incumbent_.target(), settings);
        const double terms = problem_.size() + double(problem_.nonzeros());
        tree.bound_root(tree::tuning::budget_before_presolve * terms, control_);
        early_bound_ = std::max(early_bound_, tree.bound());
        if (tree.is_closed()) early_statistics_ = tree.statistics();
    }

    /// The SDP's own point comes only at its end. With hard rows, one from a random start is
    /// too dear to be worth the wait.
    void search_before_sdp() {
        if (!strategy_.heuristics || reduction_.parts().empty() || control_.should_stop()) return;
        if (!has_hard_rows(problem_)) round({}, 1);
    }

    void round(const Matrix& factor, int tries) {
        if (factor.rows() == 0 && control_.should_stop() && incumbent_.x()) return;
        const auto moves = std::int64_t{tree::tuning::moves_per_variable} * problem_.size();
        if (auto x = round_and_improve(problem_, factor, tries, moves, 0, control_))
            incumbent_.offer(*x);
        report(incumbent_.proven(searched()), incumbent_.value());
    }

    /// The SDP of the problem as it was given, and perhaps a point from it.
    void relax(double budget, bool wants_point) {
        namespace tuning = tree::tuning;
        Relaxation relaxation = solve_relaxation(problem_, control_, budget);
        sdp_bound_ = std::max(sdp_bound_, relaxation.bound);
        relaxed_ = relaxation.finished;
        if (!relaxed_ && budget < infinity && !problem_.is_constrained())
            sdp_ceiling_ =
                std::min(sdp_ceiling_, primal_value(problem_, relaxation.factor, control_));
        if (infeasible_) return;
        const bool many_rows = count_inequalities(problem_) > tuning::most_early_inequalities;
        if (!problem_.constraints().empty() && !many_rows && !has_dear_lagrangian(problem_) &&
            !control_.should_stop()) {
            const auto lagrangian = relax_constraints(problem_, control_);
            infeasible_ = !lagrangian;
            if (infeasible_) return;
            if (std::ranges::count(problem_.constraints(), true, &Constraint::equality) > 1)
                budget = std::min(budget, tuning::stiff_sdp_budget);
            if (!control_.should_stop())
                relaxation = solve_relaxation(*lagrangian, control_, budget);
            sdp_bound_ = std::max(sdp_bound_, relaxation.bound);
        }
        report(sdp_bound_, incumbent_.value());
        if (!wants_point || !strategy_.heuristics || reduction_.parts().empty()) return;
        // A move costs far less in the penalised form, whose search starts with one of its own.
        const auto has_penalty = [&](const Problem& part) {
            return !part.is_constrained() || row_penalty(part, control_);
        };
        if (many_rows && std::ranges::all_of(reduction_.parts(), has_penalty)) return;
        const int n = problem_.size();
        round(relaxation.factor, std::clamp(n / tuning::variables_per_rounding, 1,
                                            n > max_dense_size ? 1 : tuning::most_roundings));
    }

    /// Each call starts anew, so it is worth making only with a larger budget. Once the engines
    /// have passed all that the SDP can prove, it serves `sdp_bound` alone.
    void relax_further(double turn) {
        namespace tuning = tree::tuning;
        const bool passed = parts_.bound() >= sdp_ceiling_;
        const double budget = turn * (passed ? tuning::passed_sdp_share : tuning::sdp_share);
        if (budget > 2 * sdp_budget_) relax(sdp_budget_ = budget, !passed);
    }

    double searched() const {
        return infeasible_ || parts_.are_optimal()
                   ? infinity
                   : std::max({sdp_bound_, early_bound_, parts_.bound()});
    }
    bool is_finished() const { return searched() >= incumbent_.cutoff(); }
    void report(double bound, double value) {
        control_.report(scaled_.given_bound(bound), scaled_.given_value(value));
    }

    DetailedSolution conclude(bool finished) const {
        Statistics statistics = early_statistics_;
        statistics += parts_.statistics();
        DetailedSolution solution;
        solution.bound = std::max(saved_bound_, scaled_.given_bound(incumbent_.proven(searched())));
        solution.sdp_bound = std::min(scaled_.given_bound(sdp_bound_), solution.bound);
        solution.x = incumbent_.x();
        solution.nodes = statistics.nodes;
        solution.subproblems = statistics.subproblems;
        solution.engines = statistics.engines;
        if (solution.x) solution.broken = broken_rows(recovered_.rows, *solution.x);
        if (solution.bound == infinity)
            solution.status = Status::infeasible;
        else if (!scaled_.is_faithful() || !incumbent_.is_optimal(searched()))
            solution.status = finished ? Status::bounded : control_.stop_reason();
        return solution;
    }

    const Scaled& scaled_;
    Recovery recovered_;
    const Problem& problem_;
    const Strategy& strategy_;
    Control& control_;
    Incumbent incumbent_;
    double early_bound_ = recovered_.bound;  ///< From before presolve.
    double saved_bound_ = -infinity;         ///< From a checkpoint, on the given objective.
    Statistics early_statistics_;
    Reduction reduction_;
    Parts parts_;
    double sdp_bound_ = -infinity;
    double sdp_ceiling_ = infinity;  ///< The SDP's value is about this at most.
    double sdp_budget_ = 0;          ///< The last share of a turn that it had.
    bool relaxed_ = false;           ///< Whether the SDP has been solved to the end.
    bool infeasible_ = !reduction_.conflict().empty();
};

}  // namespace

Solution solve(const Problem& problem, const SolveOptions& options, Control& control) {
    return solve(problem, options, {}, control);
}

DetailedSolution solve(const Problem& problem, const SolveOptions& options,
                       const Strategy& strategy, Control& control) {
    const FloatMode mode;
    check(problem, options);
    const Scaled scaled(problem, control);
    DetailedSolution solution = Solver(scaled, options, strategy, control).run();
    if (solution.status == Status::infeasible) solution.conflict = find_conflict(problem, control);
    // A search on recovered rows cannot use a start that breaks them.
    Checkpoint* const checkpoint = strategy.checkpoint;
    for (const auto& start : {options.start, checkpoint != nullptr ? checkpoint->x : std::nullopt})
        if (start && solution.x && solution.status != Status::optimal &&
            !problem.is_constrained() &&
            exact_value(problem, *start) < exact_value(problem, *solution.x))
            solution.x = start;
    if (solution.x) solution.value = exact_value(problem, *solution.x).value();
    if (checkpoint != nullptr) {
        checkpoint->bound = std::max(checkpoint->bound, solution.bound);
        if (solution.x) checkpoint->x = solution.x;
    }
    return solution;
}

}  // namespace bqpgap
