#include "tree/tree.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "model/range.hpp"
#include "runtime/assert.hpp"
#include "runtime/parallel.hpp"
#include "tree/bundle.hpp"

namespace bqpgap {

void Statistics::add_engine(std::string_view name) {
    if (std::ranges::find(engines, name) == engines.end()) engines.emplace_back(name);
}

Statistics& Statistics::operator+=(const Statistics& other) {
    nodes += other.nodes;
    subproblems += other.subproblems;
    cost += other.cost;
    for (const std::string& name : other.engines) add_engine(name);
    return *this;
}

Tree::Tree(const Problem& problem, Subproblem root, Target target, TreeSettings settings)
    : problem_(problem),
      target_(std::move(target)),
      settings_(std::move(settings)),
      root_(std::move(root)),
      race_(static_cast<int>(settings_.engines.size())),
      modes_(settings_.engines.size()),
      open_(settings_.memory),
      trial_debts_(settings_.engines.size()) {}

double Tree::bound() const {
    const double below = !descended_ ? -infinity : bounds_.empty() ? infinity : *bounds_.begin();
    return std::min(target_.cutoff(), std::max(root_.bound, below));
}

double Tree::forecast() const {
    if (!descended_) return race_.forecast();
    double total = 0, known = 0, all = 0;
    const auto count = [&](const Subproblem& node) {
        if (node.bound >= target_.cutoff()) return;
        all += double(node.count());
        if (node.forecast == infinity) return;
        total += node.forecast;
        known += double(node.count());
    };
    open_.for_each(count);
    for (const auto& entry : held_) count(entry.second);
    // The nodes of a checkpoint have no forecasts, and are taken to be like the others.
    return std::min(race_.forecast(leader_), known > 0 ? total * all / known : infinity);
}

void Tree::report_forecast() {
    if (!settings_.on_forecast || statistics_.cost < next_forecast_) return;
    settings_.on_forecast(forecast(), statistics_.cost);
    next_forecast_ = statistics_.cost + tree::tuning::forecast_interval * double(bounds_.size());
}

void Tree::run(double budget, Control& control) {
    const double end = statistics_.cost + budget;
    const Stop stop = [&] { return is_closed() || statistics_.cost >= end; };
    if (stop() || control.should_stop()) return;
    if (workers_.empty()) workers_.emplace_back(problem_, target_, settings_.engines);
    if (Lock lock(mutex_); !descended_) work_on_root(workers_[0], stop, lock, control);
    if (stop() || control.should_stop()) return;
    while (std::ssize(workers_) < control.threads())
        workers_.emplace_back(problem_, target_, settings_.engines);
    run_parallel(control, control.threads(),
                 [&](int thread) { work(workers_[thread], thread == 0, stop, control); });
}

void Tree::bound_root(double budget, Control& control) {
    if (workers_.empty()) workers_.emplace_back(problem_, target_, settings_.engines);
    const Stop stop = [&] {
        const auto turn = entered_ ? race_.next(0) : std::nullopt;
        return is_closed() || descended_ || (turn && statistics_.cost + turn->budget > budget);
    };
    Lock lock(mutex_);
    work_on_root(workers_[0], stop, lock, control);
}

void Tree::work(Worker& worker, bool tends_root, const Stop& stop, Control& control) {
    while (!control.should_stop()) {
        Lock lock(mutex_);
        if (tends_root) work_on_root(worker, stop, lock, control);
        if (stop()) break;
        if (open_.empty())
            changed_.wait_for(lock, std::chrono::milliseconds(10));
        else
            process(worker, open_.pop(), lock, control);
    }
    changed_.notify_all();
}

void Tree::process(Worker& worker, Subproblem node, Lock& lock, Control& control) {
    // The only node there is gets every thread for its search.
    Control local(control, infinity, open_.empty() && held_.empty() ? control.threads() : 1);
    const Ticket ticket = hold(node);
    double& listed = held_.at(ticket).bound;
    const auto on_bound = [&](double risen) {
        if (risen <= listed) return;
        bounds_.erase(bounds_.find(listed));
        bounds_.insert(listed = risen);
    };
    const auto unlocked = [&](const auto& action) {
        lock.unlock();
        const auto result = action();
        lock.lock();
        return result;
    };
    const auto suits = [&](int engine, double budget) {
        return node.bound < infinity && budget > 0 && unlocked([&] {
                   return !local.should_stop() && worker.least_budget(engine, node) < budget;
               });
    };
    unlocked([&] { return worker.settle(node); });

    // Branching changes the structure, so the others get a try at closing the node.
    for (int engine = 0; engine < std::ssize(settings_.engines); ++engine) {
        const double budget = engine == leader_ ? 0 : trial_budget(engine);
        if (!suits(engine, budget)) continue;
        const double cost = call(worker, engine, node, budget, on_bound, lock, local).cost;
        trial_debts_[engine] +=
            node.bound == infinity ? -budget : std::max(cost, tree::tuning::least_budget);
    }
    std::optional<Relation> branch;
    const int free = node.restriction.free_count();
    if (leader_ && (!node.members || settings_.engines[*leader_].needs_warm_starts) &&
        suits(*leader_, infinity)) {
        const Outcome outcome = call(worker, *leader_, node, infinity, on_bound, lock, local);
        branch = outcome.branch;
        if (branch) node.forecast = outcome.forecast;
        cost_below_ += outcome.cost;
    }
    const bool stopped = unlocked([&] { return local.should_stop(); });
    if (node.bound < infinity && !branch && !node.members && !stopped &&
        node.restriction.free_count() == free)
        branch = unlocked([&] { return worker.default_branch(node); });

    ++nodes_below_;
    if (!node.members || node.bound == infinity) ++statistics_.subproblems;
    release(ticket);
    if (node.members && node.bound < infinity) {
        for (Subproblem& smaller : divide(node, tree::tuning::bundle_branches))
            add(std::move(smaller));
    } else if (branch) {
        split(node, *branch);
    } else if (node.bound < infinity) {
        add(std::move(node));
    }
    settings_.on_bound(bound());
    report_forecast();
    changed_.notify_all();
}

double Tree::trial_budget(int engine) const {
    namespace tuning = tree::tuning;
    if (!leader_) return tuning::trial_nodes * tuning::least_budget;
    const double node_cost = cost_below_ / double(nodes_below_ + 1);
    const double credit = tuning::trial_share * cost_below_ - trial_debts_[engine];
    if (credit < std::max(tuning::least_trial_nodes * node_cost, tuning::least_budget)) return 0;
    return std::min(credit, tuning::trial_nodes * node_cost);
}

Outcome Tree::call(Worker& worker, int engine, Subproblem& node, double budget,
                   const std::function<void(double)>& on_bound, Lock& lock, Control& control) {
    const double whole_run = std::max(
        settings_.horizon, tree::tuning::horizon_factor * (earlier_cost_ + statistics_.cost));
    const double before = node.bound;
    const int free = node.restriction.free_count(), mode = modes_[engine];
    const auto report = [&](double risen) {
        const std::lock_guard guard(mutex_);
        on_bound(risen);
        settings_.on_bound(bound());
    };
    lock.unlock();
    const Outcome outcome =
        worker.run(engine, node, budget, std::ldexp(whole_run, -node.depth), mode, report, control);
    settings_.on_work(before, outcome.cost);
    lock.lock();

    statistics_.nodes += outcome.nodes;
    statistics_.cost += outcome.cost;
    if (outcome.bound > before || node.bound == infinity || node.restriction.free_count() < free)
        statistics_.add_engine(settings_.engines[engine].name);
    return outcome;
}

void Tree::add(Subproblem node) {
    bounds_.insert(node.bound);
    // Until a feasible point has lowered the cutoff, the quickest way to one is down.
    open_.push(std::move(node), target_.cutoff() >= ceiling(problem_));
}

Tree::Ticket Tree::hold(Subproblem node) {
    held_.emplace(next_ticket_, std::move(node));
    return next_ticket_++;
}

void Tree::release(Ticket ticket) {
    bounds_.erase(bounds_.find(held_.at(ticket).bound));
    held_.erase(ticket);
}

void Tree::split(const Subproblem& node, Relation branch) {
    for (const Relation side : {branch, branch.negated()}) {
        std::optional<Restriction> child = node.restriction.with({&side, 1});
        BQPGAP_ASSERT(child && child->free_count() + 1 == node.restriction.free_count());
        add({std::move(*child), node.bound, node.starts, node.depth + 1, nullptr,
             node.forecast / 2});
    }
}

void Tree::log(const std::string& line) const {
    if (settings_.log) settings_.log(line);
}

}  // namespace bqpgap
