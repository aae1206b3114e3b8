#include "tree/tree.hpp"

#include <algorithm>
#include <condition_variable>
#include <map>
#include <mutex>
#include <set>
#include <utility>

#include "runtime/parallel.hpp"
#include "tree/incumbent.hpp"

namespace bqpgap {
namespace {

std::size_t bytes(const Subproblem& node) {
    constexpr std::size_t bookkeeping = 200;
    return bookkeeping + node.fixed.size() + (node.start ? node.start->dual.bytes() / 2 : 0);
}

/// The nodes that wait, within a limit on memory.
class OpenNodes {
public:
    explicit OpenNodes(std::size_t memory) : memory_(memory) {}

    bool empty() const { return by_bound_.empty() && dive_.empty(); }

    void push(Subproblem node, bool dive) {
        dive = dive || used_ >= memory_;
        if (!dive && used_ > memory_ / 2) node.start = nullptr;
        used_ += bytes(node);
        if (dive)
            dive_.push_back(std::move(node));
        else
            by_bound_.emplace(node.bound, std::move(node));
    }

    Subproblem pop() {
        Subproblem node = std::move(dive_.empty() ? by_bound_.begin()->second : dive_.back());
        if (dive_.empty())
            by_bound_.erase(by_bound_.begin());
        else
            dive_.pop_back();
        used_ -= bytes(node);
        return node;
    }

private:
    std::size_t memory_;
    std::size_t used_ = 0;
    std::multimap<double, Subproblem> by_bound_;
    std::vector<Subproblem> dive_;
};

class Tree {
public:
    Tree(const Problem& problem, const Target& target, const TreeSettings& settings,
         Control& control)
        : problem_(problem),
          target_(target),
          settings_(settings),
          control_(control),
          open_(settings.memory) {}

    void add(Subproblem node) {
        bounds_.insert(node.bound);
        // Until a feasible point has lowered the cutoff, the quickest way to one is down.
        open_.push(std::move(node), target_.cutoff() >= ceiling(problem_));
    }

    void work() {
        while (!control_.should_stop()) {
            std::unique_lock lock(mutex_);
            if (outcome_.cost > settings_.budget || (open_.empty() && busy_ == 0)) return;
            if (open_.empty()) {
                changed_.wait_for(lock, std::chrono::milliseconds(10));
                continue;
            }
            Subproblem node = open_.pop();
            // The only node there is gets every thread for its search.
            const int threads = open_.empty() && busy_ == 0 ? control_.threads() : 1;
            ++busy_;
            lock.unlock();
            const NodeOutcome outcome = process(node, threads);
            lock.lock();
            --busy_;
            finish(std::move(node), outcome);
            changed_.notify_all();
        }
    }

    TreeOutcome outcome() && {
        outcome_.bound = bound();
        while (!open_.empty())
            if (Subproblem node = open_.pop(); node.bound < target_.cutoff())
                outcome_.open.push_back(std::move(node));
        return std::move(outcome_);
    }

private:
    double bound() const {
        return std::min(target_.cutoff(), bounds_.empty() ? infinity : *bounds_.begin());
    }

    NodeOutcome process(Subproblem& node, int threads) {
        if (node.bound >= target_.cutoff()) return {infinity};
        NodeSettings settings = settings_.node;
        settings.on_bound = [&](double risen) {
            const std::lock_guard lock(mutex_);
            bounds_.erase(bounds_.find(node.bound));
            bounds_.insert(node.bound = std::max(node.bound, risen));
            settings_.node.on_bound(bound());
        };
        Control local(control_, infinity, threads);
        return process_node(problem_, node, target_, settings, local);
    }

    void finish(Subproblem node, const NodeOutcome& outcome) {
        bounds_.erase(bounds_.find(node.bound));
        ++outcome_.subproblems;
        outcome_.nodes += outcome.nodes;
        outcome_.cost += outcome.cost;
        node.bound = outcome.bound;
        if (outcome.branch >= 0) {
            for (const int value : {1, -1}) {
                node.fixed[outcome.branch] = static_cast<std::int8_t>(value);
                add({node.fixed, node.bound, outcome.start, outcome.branch});
            }
        } else if (node.bound < infinity) {
            add(std::move(node));  // It was stopped.
        }
        settings_.node.on_bound(bound());
    }

    const Problem& problem_;
    const Target& target_;
    const TreeSettings& settings_;
    Control& control_;

    std::mutex mutex_;
    std::condition_variable changed_;
    OpenNodes open_;
    std::multiset<double> bounds_;  ///< Of the open nodes and of those being worked on.
    int busy_ = 0;
    TreeOutcome outcome_;
};

}  // namespace

TreeOutcome search_tree(const Problem& problem, Subproblem root, const Target& target,
                        const TreeSettings& settings, Control& control) {
    Tree tree(problem, target, settings, control);
    tree.add(std::move(root));
    run_parallel(control, control.threads(), [&](int) { tree.work(); });
    return std::move(tree).outcome();
}

}  // namespace bqpgap
