// The work at the root, where the engines race. One thread does it, and holds the tree's lock
// except while an engine runs.
#include <algorithm>
#include <utility>

#include "tree/tree.hpp"

namespace bqpgap {

void Tree::work_on_root(Worker& worker, const Stop& stop, Lock& lock, Control& control) {
    while (!stop()) {
        lock.unlock();
        const bool stopped = control.should_stop();
        lock.lock();
        if (stopped) return;
        if (!entered_) {
            enter_engines(worker);
        } else if (const auto turn = race_.next(cost_below_)) {
            take_turn(worker, *turn, lock, control);
        } else {
            if (!descended_ || (race_.leader() && race_.leader() != leader_)) descend(worker);
            return;
        }
    }
}

void Tree::enter_engines(Worker& worker) {
    entered_ = true;
    if (!descended_) statistics_.subproblems = std::max<std::int64_t>(statistics_.subproblems, 1);
    if (worker.settle(root_)) return;
    const Restriction& restriction = root_.restriction;
    for (int engine = 0; engine < std::ssize(settings_.engines); ++engine) {
        race_.enter(engine, worker.least_budget(engine, root_), worker.is_favourite(engine, root_));
        const std::optional<Relation>& branch = race_.branch(engine);
        if (branch && restriction.literal(branch->i).index == restriction.literal(branch->j).index)
            race_.withdraw_branch(engine);
    }
}

void Tree::take_turn(Worker& worker, Race::Turn turn, Lock& lock, Control& control) {
    // Other threads read the root's bound meanwhile, so the engine works on a copy.
    Subproblem node = root_;
    const auto on_bound = [&](double risen) { root_.bound = std::max(root_.bound, risen); };
    Control local(control, infinity, descended_ ? 1 : control.threads());
    const Outcome outcome = call(worker, turn.engine, node, turn.budget, on_bound, lock, local);

    const int before = root_.restriction.free_count(), after = node.restriction.free_count();
    const std::string name(settings_.engines[turn.engine].name);
    if (node.bound == infinity)
        log(name + " closes the root");
    else if (after < before)
        log(name + " leaves " + std::to_string(after) + " of " + std::to_string(before) +
            " variables");
    entered_ = after == before;
    node.bound = std::max(node.bound, root_.bound);
    root_ = std::move(node);
    if (outcome.branch) {
        root_.forecast = outcome.forecast;
        modes_[turn.engine] = outcome.mode;
    }
    race_.record(turn, outcome, double(after) / before);
    report_forecast();
    settings_.on_bound(bound());
}

void Tree::descend(Worker& worker) {
    leader_ = race_.leader();
    if (leader_) log(std::string(settings_.engines[*leader_].name) + " leads the branching");
    // A new leader's bound is better than the old one's was, so it starts from the root again.
    // While others hold nodes, or those of an earlier run are open, it takes over the open ones
    // instead.
    if (descended_ && (resumed_ || !held_.empty())) return;
    root_.bound = bound();
    open_ = OpenNodes(settings_.memory);
    bounds_.clear();
    split(root_, leader_ ? *race_.branch(*leader_) : worker.default_branch(root_));
    descended_ = true;
}

}  // namespace bqpgap
