// The triangular search of a Bounder's node. A search that is cut off proves nothing, so the budget
// is spent only where an estimate says that it closes the node.
#include <algorithm>
#include <atomic>
#include <cmath>
#include <mutex>
#include <utility>

#include "bounder/node_work.hpp"
#include "engines/triangular/tree_estimate.hpp"
#include "linalg/rounding.hpp"

namespace bqpgap {
namespace {

constexpr double nanoseconds = 1e9;
/// The default budget, in plans: about where splitting a node starts to cost less than its search.
constexpr double default_budget = 8;
/// A search is given up when it has cost this many times its budget.
constexpr double patience = 3;
/// The share of the budget that goes to the bound of a node that stays open.
constexpr double lift_share = 0.01;
/// A lift through less of the radius than this is worth multipliers of its own.
constexpr double short_lift = 0.3;
/// A cutoff that is too high wastes search, so each plan's worth of search pays for one rounding.
constexpr double most_roundings = 16;
/// Nodes improve the cuts only a little each, so the set-up looks for them: for this many plans,
/// and on a large problem for no longer than a caller would wait.
constexpr double set_up_plans = 100;
constexpr double longest_set_up = nanoseconds;

}  // namespace

void NodeWork::find_cuts(DualStart& start) {
    auto planner = Planner::make(rest_, {}, true, control_);
    if (!planner || !planner->plan(cutoff())) return;
    const double budget = std::min(set_up_plans * planner->plan_cost(), longest_set_up);
    while (planner->bound() < cutoff() && planner->worth_tightening() &&
           planner->spent() < budget && !control_.should_stop())
        planner->tighten(cutoff());
    start = std::move(*planner).warm_start();
}

void NodeWork::search(DualStart& start, std::optional<double> seconds) {
    if (!is_open() && !could_imply()) return;
    auto planner = Planner::make(rest_, std::exchange(start, {}), true, control_);
    if (!planner) return raise(infinity);
    raise(planner->bound());
    if (!is_open() && !could_imply()) return;
    if (!planner->plan(is_open() ? cutoff() : threshold_)) return;
    raise(planner->bound());

    const double budget = seconds ? *seconds * nanoseconds : default_budget * planner->plan_cost();
    if (is_open()) close_or_lift(*planner, budget);
    if (is_solved() && could_imply()) imply_by_search(planner->form(), budget);
    branch_ = planner->branch();
    radius_ = threshold_ - planner->form().base();
    start = std::move(*planner).warm_start();
}

void NodeWork::close_or_lift(Planner& planner, double budget) {
    const double planned_for = cutoff(), plans = planner.search_cost() / planner.plan_cost();
    if (plans >= 1 && planner.search_cost() <= patience * budget)
        round(planner.factor(), static_cast<int>(std::min(plans, most_roundings)));
    if (!is_open()) return;
    if (cutoff() < planned_for) planner.estimate(cutoff());

    const Target target{[this] { return cutoff(); }, [this](const Point& x) { offer(x); }};
    if (planner.search_cost() > budget || !planner.search(target, patience * budget))
        lift(planner, target, lift_share * budget);
    raise(planner.bound());
}

void NodeWork::lift(Planner& planner, const Target& target, double budget) {
    const double path = rest_.size();  // About the cost of one path through the tree.
    if (budget <= path || control_.should_stop()) return;
    // The cost grows about exponentially with the radius, which saves estimating it again.
    const double share =
        std::log(budget / path) / std::log(std::max(planner.search_cost(), budget) / path);
    const double goal = std::lerp(planner.form().base(), cutoff(), share);
    const Target short_of{[&] { return std::min(goal, cutoff()); }, target.found};
    if (share < short_lift || !planner.search(short_of, patience * patience * budget))
        planner.lift(target, budget);
}

void NodeWork::imply_by_search(const TriangularForm& form, double budget) {
    // Even with no limit on the search, a loose cutoff is not worth listing every point for.
    budget = std::min(budget, nanoseconds);
    if (estimate_search(form, threshold_) > budget) return;
    std::mutex mutex;
    Point shared = *x();
    std::atomic<double> limit = threshold_;
    const auto found = [&](const Point& x) {
        const Sum sum = rest_.sum_terms(x);
        const double error = add_up(sum.error(), rest_.uncertainty());
        if (add_down(sum.value(), -error) >= threshold_ || !rest_.is_feasible(x)) return;
        const std::lock_guard lock(mutex);
        for (std::size_t i = 0; i < x.size(); ++i)
            if (shared[i] != x[i]) shared[i] = 0;
        if (std::ranges::count(shared, 0) == std::ssize(shared)) limit = -infinity;
    };
    if (triangular_search(form, {[&] { return limit.load(); }, found}, budget, control_).finished)
        implied_ = std::move(shared);
}

}  // namespace bqpgap
