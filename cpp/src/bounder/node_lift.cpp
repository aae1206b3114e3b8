// The lifted engine at a Bounder's node. It works on the whole problem under a restriction, as it
// does in the solver's own tree, so that a child can start from its parent's iterate.
#include <algorithm>

#include "bounder/node_work.hpp"
#include "bounder/tuning.hpp"
#include "model/partial.hpp"
#include "tree/worker.hpp"

namespace bqpgap {

bool NodeWork::lift(const Problem& whole, const Point& forced,
                    std::shared_ptr<const WarmStart>& start, std::optional<double> seconds) {
    namespace tuning = bounder::tuning;
    if (!is_open()) return false;
    const Target target{[&] { return cutoff(); },
                        [&](const Point& point) { offer(free_part(forced, point)); },
                        [&] {
                            const std::optional<Point> best = x();
                            return best ? std::optional(complete(forced, *best)) : std::nullopt;
                        }};
    Worker worker(whole, target, {*std::ranges::find_if(engine_kinds(), is_lifted)});
    const Restriction restriction(forced);
    Subproblem node{restriction, searched_, {start}};
    if (worker.settle(node)) {
        raise(cutoff());
        return false;
    }
    const double round = worker.least_budget(0, node);
    double budget = seconds ? *seconds * tuning::nanoseconds
                            : std::min(tuning::lifted_rounds * round, tuning::longest_default);
    if (round > budget || round == infinity) return false;

    const double inherited = searched_;
    const bool is_favourite = worker.is_favourite(0, node);
    for (bool first = true; budget > 0 && is_open(); first = false) {
        const double before = searched_;
        const Outcome outcome = worker.run(0, node, budget, budget, 0, [](double) {}, control_);
        incumbent_.charge(before, outcome.cost);
        budget -= outcome.cost;
        raise(std::min(node.bound, cutoff()));
        // A later iterate lacks the variables that this cutoff has fixed, which a child may need.
        if (first && outcome.start) start = outcome.start;
        if (!outcome.branch) continue;
        branch_ = restriction.literal(outcome.branch->i).index;
        break;
    }
    return is_favourite && searched_ > inherited && (!seconds || budget <= 0);
}

}  // namespace bqpgap
