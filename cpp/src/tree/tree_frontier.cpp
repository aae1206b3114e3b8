// Open nodes that leave the tree and come back: through a checkpoint, or from another machine.
#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

#include "tree/bundle.hpp"
#include "tree/tree.hpp"

namespace bqpgap {

Frontier Tree::frontier() {
    const Lock lock(mutex_);
    Frontier left = empty_frontier();
    const double cutoff = target_.cutoff();
    const auto keep = [&](const Subproblem& node) {
        for (Subproblem& member : unbundle(node)) {
            member.bound = std::max(member.bound, root_.bound);
            if (member.bound < cutoff) left.open.push_back(std::move(member));
        }
    };
    if (!descended_) keep(root_);
    open_.for_each(keep);
    for (const auto& entry : held_) keep(entry.second);
    return left;
}

void Tree::resume(Frontier frontier) {
    earlier_cost_ = frontier.cost;
    if (frontier.open.empty()) {
        root_.bound = infinity;
        return;
    }
    Subproblem all = bundle(std::move(frontier.open));
    all.bound = std::max(all.bound, root_.bound);
    root_ = {all.restriction, all.bound, {}, all.depth};
    follow_leader(frontier);
    if (!leader_ && !all.members) return;
    if (leader_ && root_.restriction.free_count() > 0) {
        // A rival takes the lead only with a better bound than the whole tree has reached.
        const Relation any_branch{root_.restriction.representatives().front(), problem_.size(), 1};
        race_.record({*leader_, 0},
                     {.bound = std::nextafter(all.bound, infinity), .branch = any_branch}, 1);
    }
    add(std::move(all));
    descended_ = resumed_ = true;
}

std::optional<Tree::Loan> Tree::lend(std::size_t most_nodes) {
    const Lock lock(mutex_);
    if (is_closed()) return std::nullopt;
    if (!std::exchange(descended_, true)) add(root_);
    Frontier lent = empty_frontier();
    while (!open_.empty() && lent.open.size() < most_nodes) {
        const Subproblem node = open_.pop();
        bounds_.erase(bounds_.find(node.bound));
        if (node.bound >= target_.cutoff()) continue;
        if (lent.open.size() + node.count() > most_nodes) {
            for (Subproblem& half : divide(node, 2)) add(std::move(half));
            continue;
        }
        std::ranges::move(unbundle(node), std::back_inserter(lent.open));
    }
    if (lent.open.empty()) return std::nullopt;
    Subproblem all = bundle(lent.open);
    bounds_.insert(all.bound);
    return Loan{hold(std::move(all)), std::move(lent)};
}

void Tree::take_back(Ticket ticket, Frontier left, const Statistics& work) {
    const Lock lock(mutex_);
    release(ticket);
    if (!left.open.empty()) add(bundle(std::move(left.open)));
    if (!leader_) follow_leader(left);
    statistics_ += work;
    cost_below_ += work.cost;
    nodes_below_ += work.subproblems;
    settings_.on_bound(bound());
    report_forecast();
}

std::size_t Tree::waiting() {
    const Lock lock(mutex_);
    return descended_ ? open_.count() : 1;
}

bool Tree::has_closed() {
    const Lock lock(mutex_);
    return is_closed();
}

Tree::Standing Tree::standing() {
    const Lock lock(mutex_);
    return {statistics_.cost, bound(), forecast()};
}

double Tree::cost() {
    const Lock lock(mutex_);
    return statistics_.cost;
}

void Tree::raise_bound(double bound) {
    const Lock lock(mutex_);
    root_.bound = std::max(root_.bound, bound);
}

void Tree::announce(double known) {
    const Lock lock(mutex_);
    settings_.on_bound(std::max(bound(), known));
}

bool Tree::tend_root(Control& control) {
    Lock lock(mutex_);
    if (!workers_.empty()) work_on_root(workers_[0], [&] { return is_closed(); }, lock, control);
    return !is_closed();
}

Frontier Tree::empty_frontier() const {
    const double cost = earlier_cost_ + statistics_.cost;
    if (!leader_) return {{}, "", cost};
    return {{}, std::string(settings_.engines[*leader_].name), cost, modes_[*leader_]};
}

void Tree::follow_leader(const Frontier& other) {
    const auto kind = std::ranges::find(settings_.engines, other.leader, &EngineKind::name);
    if (kind == settings_.engines.end()) return;
    leader_ = static_cast<int>(kind - settings_.engines.begin());
    modes_[*leader_] = other.mode;
}

}  // namespace bqpgap
