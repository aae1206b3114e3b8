#include "engines/triangular/planned_search.hpp"

#include "engines/triangular/tree_estimate.hpp"
#include "engines/triangular/tuning.hpp"

namespace bqpgap {

namespace tuning = triangular::tuning;

bool PlannedSearch::run(const Target& target, double budget, Control& control) {
    const SearchOutcome outcome = triangular_search(planner_.form(), target, budget, control);
    cost_ += outcome.cost;
    nodes_ += outcome.nodes;
    if (outcome.finished) searched_ = std::max(searched_, target.cutoff());
    return outcome.finished;
}

void PlannedSearch::run_truncated(const Target& target, double budget, Control& control) {
    const double cutoff = target.cutoff();
    if (bound() >= cutoff || control.should_stop()) return;
    const TriangularForm& planned = planner_.form();
    double goal = affordable_cutoff(planned, cutoff, budget);
    // A search that gets only a small part of the way wants multipliers for the best base instead.
    std::optional<TriangularForm> nearer;
    if (const double reach = goal - planned.base();
        reach < tuning::short_reach * (cutoff - planned.base())) {
        nearer = planner_.truncated_form(cutoff, reach, control);
        if (bound() >= cutoff || control.should_stop()) return;
        const double further = nearer ? affordable_cutoff(*nearer, cutoff, budget) : -infinity;
        if (further <= goal) nearer.reset();
        goal = std::max(goal, further);
    }

    const TruncatedOutcome outcome =
        truncated_search(nearer ? *nearer : planned, target, bound(), goal, budget, control);
    searched_ = outcome.bound;
    cost_ += outcome.cost;
    nodes_ += outcome.nodes;
}

}  // namespace bqpgap
