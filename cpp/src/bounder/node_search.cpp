// The triangular search of a Bounder's node. A search that is cut off proves nothing, so the budget
// is spent only where an estimate says that it closes the node.
#include <algorithm>
#include <atomic>
#include <cmath>
#include <mutex>
#include <utility>

#include "bounder/node_work.hpp"
#include "bounder/tuning.hpp"
#include "engines/triangular/engine.hpp"
#include "engines/triangular/tree_estimate.hpp"
#include "linalg/rounding.hpp"
#include "tree/tree.hpp"

namespace bqpgap {
namespace {

namespace tuning = bounder::tuning;
using tuning::nanoseconds;

}  // namespace

Target NodeWork::target() {
    return {[this] { return cutoff(); }, [this](const Point& x) { offer(x); },
            [this] { return x(); }};
}

void NodeWork::find_cuts(DualStart& start) {
    auto planner = Planner::make(rest_, {}, true, control_);
    if (!planner || !planner->plan(cutoff(), control_)) return;
    const double budget =
        std::min(tuning::set_up_plans * planner->plan_cost(), tuning::longest_set_up);
    while (planner->bound() < cutoff() && planner->worth_tightening() &&
           planner->spent() < budget && !control_.should_stop())
        planner->tighten(cutoff(), control_);
    start = planner->warm_start();
}

void NodeWork::try_other_engines(std::optional<double> seconds) {
    if (!is_open()) return;
    TreeSettings settings;
    std::erase_if(settings.engines, [](const EngineKind& kind) {
        return kind.name == triangular::kind().name || is_lifted(kind);
    });
    const double plans =
        std::min(tuning::default_budget * plan_cost(rest_.size()), tuning::longest_default);
    const double budget = seconds ? *seconds * nanoseconds : plans;
    settings.on_work = [this](double bound, double cost) { incumbent_.charge(bound, cost); };
    Tree tree(rest_, {Restriction(rest_.size()), searched_}, target(), settings);
    tree.bound_root(budget, control_);
    raise(tree.bound());
}

void NodeWork::search(DualStart& start, std::optional<double> seconds) {
    if (!is_open() && !could_imply()) return;
    auto made = Planner::make(rest_, std::exchange(start, {}), true, control_);
    if (!made) return raise(infinity);
    PlannedSearch search(std::move(*made));
    Planner& planner = search.planner();
    raise(search.bound());
    if (!is_open() && !could_imply()) return;
    if (!planner.plan(is_open() ? cutoff() : threshold_, control_)) return;
    raise(search.bound());

    const double budget =
        seconds ? *seconds * nanoseconds : tuning::default_budget * planner.plan_cost();
    if (is_open()) close_or_raise(search, budget);
    if (is_solved() && could_imply()) imply_by_search(planner.form(), budget);
    branch_ = planner.branch();
    radius_ = threshold_ - planner.form().base();
    start = planner.warm_start();
}

void NodeWork::close_or_raise(PlannedSearch& search, double budget) {
    Planner& planner = search.planner();
    const double planned_for = cutoff(), plans = planner.search_cost() / planner.plan_cost();
    if (plans >= 1 && planner.search_cost() <= tuning::patience * budget)
        round(planner.factor(), static_cast<int>(std::min(plans, tuning::most_roundings)));
    if (!is_open()) return;
    if (cutoff() < planned_for) planner.estimate(cutoff());

    if (planner.search_cost() > budget ||
        !search.run(target(), tuning::patience * budget, control_))
        search_part_way(search, tuning::truncated_share * budget);
    raise(search.bound());
}

void NodeWork::search_part_way(PlannedSearch& search, double budget) {
    const Planner& planner = search.planner();
    const double path = rest_.size();  // About the cost of one path through the tree.
    if (budget <= path || control_.should_stop()) return;
    // The cost grows about exponentially with the radius, which saves estimating it again.
    const double share =
        std::log(budget / path) / std::log(std::max(planner.search_cost(), budget) / path);
    const double goal = std::lerp(planner.form().base(), cutoff(), share);
    const Target short_of{[&] { return std::min(goal, cutoff()); }, target().found};
    if (share < tuning::short_reach ||
        !search.run(short_of, tuning::patience * tuning::patience * budget, control_))
        search.run_truncated(target(), budget, control_);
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
