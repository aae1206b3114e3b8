#include "engines/triangular/clique_engine.hpp"

#include <algorithm>
#include <optional>

#include "engines/triangular/centred_form.hpp"
#include "engines/triangular/look_ahead_planner.hpp"
#include "engines/triangular/search.hpp"
#include "engines/triangular/tree_estimate.hpp"
#include "engines/triangular/tuning.hpp"
#include "model/dense_form.hpp"
#include "sdp/clique_dual.hpp"

namespace bqpgap::triangular {
namespace {

class CliqueEngine : public Engine {
public:
    explicit CliqueEngine(const Problem& problem) : problem_(problem) {}

    /// It has one long computation, and that is on the whole problem.
    double least_budget(const Job& job) override {
        if (job.restriction.free_count() < problem_.size()) return infinity;
        return tuning::least_clique_plans * plan_cost(problem_.size());
    }

    Outcome work(const Job& job, Control& control) override {
        if (!dual_) dual_.emplace(C_ = homogeneous_matrix(problem_));
        Outcome outcome;
        while (outcome.cost < job.budget && pace_ > tuning::least_clique_pace &&
               bound_ < job.target.cutoff() && !control.should_stop()) {
            const int steps =
                std::max(tuning::least_clique_steps, int(tuning::clique_growth * steps_));
            const double cost = dual_->improve(steps, pace_, control);
            steps_ += steps;
            outcome.cost += cost;
            prove(job, tuning::clique_search_share * cost, outcome, control);
            job.on_bound(bound_);
        }
        outcome.bound = bound_;
        return outcome;
    }

private:
    void prove(const Job& job, double budget, Outcome& outcome, Control& control) {
        const double cutoff = job.target.cutoff();
        const double share =
            base_ == -infinity ? 0 : std::clamp(reach_ / (cutoff - base_), 0.0, 1.0);
        Multipliers multipliers =
            dual_->multipliers(float(1 - tuning::clique_easing * share), control);
        const bool ahead =
            problem_.size() <= tuning::most_size_ahead && budget > look_ahead_cost(problem_.size());
        const auto form = centred_form(problem_, C_, multipliers, tuning::roughness,
                                       {cutoff, reach_, ahead}, outcome.cost, control);
        if (!form) return;
        bound_ = std::max(bound_, base_ = form->base());
        job.on_bound(bound_);
        if (bound_ >= cutoff || control.should_stop()) return;

        const double goal = affordable_cutoff(*form, cutoff, budget);
        reach_ = goal - base_;
        // The iteration circles round the optimum, at a distance that falls with its steps.
        if (goal <= bound_) pace_ *= tuning::clique_slowing;
        const TruncatedOutcome searched =
            truncated_search(*form, job.target, bound_, goal, budget, control);
        bound_ = searched.bound;
        outcome.cost += searched.cost;
        outcome.nodes += searched.nodes;
    }

    const Problem& problem_;
    Matrix C_;
    std::optional<CliqueDual> dual_;
    int steps_ = 0;
    float pace_ = 1;
    double bound_ = -infinity;
    double base_ = -infinity;  ///< Of the last form.
    double reach_ = 0;         ///< Of its search.
};

}  // namespace

std::unique_ptr<Engine> make_clique_engine(const Problem& problem) {
    const int n = problem.size();
    const bool suits = !problem.is_constrained() && n >= tuning::least_clique_size &&
                       n <= tuning::most_clique_size &&
                       double(problem.nonzeros()) > tuning::least_clique_degree * n;
    return suits ? std::make_unique<CliqueEngine>(problem) : nullptr;
}

}  // namespace bqpgap::triangular
