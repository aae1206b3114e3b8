#include "tree/worker.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "model/partial.hpp"
#include "model/range.hpp"
#include "model/terms.hpp"
#include "runtime/assert.hpp"

namespace bqpgap {

Worker::Worker(const Problem& problem, const Target& target, const std::vector<EngineKind>& kinds)
    : problem_(problem), target_(target) {
    for (const EngineKind& kind : kinds)
        engines_.push_back(problem.size() > 0 ? kind.make(problem) : nullptr);
}

const Problem& Worker::rest(const Restriction& restriction) {
    if (!rest_ || restriction_.codes() != restriction.codes()) {
        rest_ = restriction.apply(problem_);
        restriction_ = restriction;
    }
    return *rest_;
}

bool Worker::settle(Subproblem& node) {
    if (node.bound < target_.cutoff()) {
        const Problem& left = rest(node.restriction);
        node.bound = std::max(node.bound, trivial_bound(left));
        const bool is_flat = is_constant(left) && !left.is_constrained();
        if (left.size() == 0 || (is_flat && !target_.exhaustive)) {
            target_.found(node.restriction.lift(Point(left.size(), 1)));
            node.bound = infinity;
        }
        if (has_unreachable_constraint(left)) node.bound = infinity;
    }
    if (node.bound >= target_.cutoff()) node.bound = infinity;
    return node.bound == infinity;
}

Job Worker::job(int engine, const Subproblem& node) {
    return {node.restriction, [this, &node]() -> const Problem& { return rest(node.restriction); },
            target_, node.bound, node.starts.empty() ? nullptr : node.starts[engine].get()};
}

double Worker::least_budget(int engine, const Subproblem& node) {
    return engines_[engine] ? engines_[engine]->least_budget(job(engine, node)) : infinity;
}

bool Worker::is_favourite(int engine, const Subproblem& node) {
    return engines_[engine] && engines_[engine]->is_favourite(job(engine, node));
}

Outcome Worker::run(int engine, Subproblem& node, double budget, double horizon, int mode,
                    const std::function<void(double)>& on_bound, Control& control) {
    Job task = job(engine, node);
    task.budget = budget;
    task.horizon = horizon;
    task.on_bound = on_bound;
    task.mode = mode;
    Outcome outcome = engines_[engine]->work(task, control);
    BQPGAP_ASSERT(!std::isnan(outcome.bound) && outcome.cost >= 0);

    node.bound = std::max(node.bound, outcome.bound);
    node.starts.resize(engines_.size());
    if (outcome.start) node.starts[engine] = outcome.start;
    if (node.bound < target_.cutoff() && !outcome.implied.empty()) {
        if (auto narrower = node.restriction.with(outcome.implied))
            node.restriction = std::move(*narrower);
        else
            node.bound = infinity;
    }
    if (settle(node) || (outcome.branch && node.restriction.literal(outcome.branch->i).index ==
                                               node.restriction.literal(outcome.branch->j).index))
        outcome.branch.reset();
    return outcome;
}

Relation Worker::default_branch(const Subproblem& node) {
    return {node.restriction.representatives()[heaviest_variable(rest(node.restriction))],
            problem_.size(), 1};
}

}  // namespace bqpgap
