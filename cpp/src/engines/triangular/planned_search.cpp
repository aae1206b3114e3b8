#include "engines/triangular/planned_search.hpp"

#include "engines/triangular/tree_estimate.hpp"
#include "engines/triangular/tuning.hpp"

namespace bqpgap {

namespace tuning = triangular::tuning;

bool PlannedSearch::run(const TriangularForm& form, const Target& target, double budget,
                        Control& control) {
    const SearchOutcome outcome = triangular_search(form, target, budget, control);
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

    const TriangularForm& chosen = nearer ? *nearer : planned;
    const Target short_of{[&] { return std::min(goal, target.cutoff()); }, target.found};
    for (int tries = 0; tries < tuning::truncated_tries && goal > bound() && !control.should_stop();
         ++tries) {
        if (run(chosen, short_of, tuning::truncated_overrun * budget, control)) return;
        goal -= tuning::retreat * (goal - chosen.base());
    }
}

}  // namespace bqpgap
