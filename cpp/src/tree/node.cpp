#include "tree/node.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "heuristics/local_search.hpp"
#include "model/partial.hpp"
#include "sdp/lagrangian.hpp"
#include "sdp/relaxation.hpp"
#include "tree/incumbent.hpp"

namespace bqpgap {
namespace {

/// Splitting a node costs two plans and saves a part of the search. These are in plans.
constexpr double largest_search = 6;
constexpr double lift_budget = 0.5;
/// A search is given up, and the node split, when it has cost this many times the largest.
constexpr double overrun = 12;
/// A cutoff that is too high wastes a share of the search, so a like share goes to local search.
constexpr double heuristic_share = 0.01;

/// The index in the whole problem of the free variable at `position`.
int free_variable(const Point& fixed, int position) {
    int i = 0;
    while (fixed[i] != 0 || position-- > 0) ++i;
    return i;
}

DualStart inherited_start(const Subproblem& node) {
    if (!node.start) return {};
    Point step;
    for (int i = 0; i < std::ssize(node.fixed); ++i)
        if (node.fixed[i] == 0 || i == node.branched) step.push_back(node.fixed[i]);
    return node.start->fix(step);
}

void look_for_points(const Problem& rest, const Matrix& factor, double budget, const Target& target,
                     std::uint64_t seed, Control& control) {
    const double moves = 20.0 * rest.size();
    const double cost = moves * (60 + 0.6 * std::min(rest.size(), 1000));
    if (budget < cost) return;
    const int tries = static_cast<int>(budget / cost);
    if (auto x = round_and_improve(rest, factor, tries, std::int64_t(moves), seed, control))
        target.found(*x);
}

/// For a problem too large for the dense methods: the plain SDP bound.
NodeOutcome process_large(const Problem& rest, const Target& target, std::uint64_t seed,
                          Control& control) {
    const auto relaxed = rest.constraints().empty() ? rest : relax_constraints(rest, control);
    if (!relaxed) return {infinity};
    const Relaxation relaxation = solve_relaxation(*relaxed, control);
    const double cost = 1e6 * rest.size();
    look_for_points(rest, relaxation.factor, cost, target, seed, control);
    return {relaxation.bound, heaviest_variable(rest), nullptr, 0, cost};
}

NodeOutcome process_dense(const Problem& rest, DualStart start, const Target& target,
                          const NodeSettings& settings, double horizon, std::uint64_t seed,
                          Control& control) {
    auto planner = Planner::make(rest, std::move(start), settings.triangles, control);
    if (!planner || planner->bound() >= target.cutoff()) return {infinity};
    if (!planner->plan(target.cutoff())) return {planner->bound(), heaviest_variable(rest)};

    const double largest = settings.search_limit * largest_search * planner->spent();
    for (double round_start = 0; planner->bound() < target.cutoff() && !control.should_stop();) {
        settings.on_bound(planner->bound());
        const double round = planner->spent() - round_start, cutoff = target.cutoff();
        look_for_points(rest, planner->factor(),
                        std::min(heuristic_share * planner->search_cost(), round / 3), target,
                        seed++, control);
        if (target.cutoff() < cutoff) planner->estimate(target.cutoff());
        if (planner->search_cost() > std::max(horizon, largest)) {
            planner->lift(target, lift_budget * round);
            settings.on_bound(planner->bound());
            if (planner->is_short_of_time()) {
                planner->use_up_time(target);
                break;
            }
        }
        round_start = planner->spent();
        if (!planner->worth_tightening() || planner->spent() > settings.patience) {
            if (planner->search_cost() <= largest) planner->search(target, overrun * largest);
            break;
        }
        planner->tighten(target.cutoff());
    }
    NodeOutcome outcome{planner->bound(), planner->branch(), nullptr, planner->nodes(),
                        planner->spent()};
    outcome.start = std::make_shared<const DualStart>(std::move(*planner).warm_start());
    return outcome;
}

}  // namespace

NodeOutcome process_node(const Problem& problem, const Subproblem& node, const Target& target,
                         const NodeSettings& settings, Control& control) {
    const Problem rest = problem.fix(node.fixed);
    const Target in_rest{target.cutoff,
                         [&](const Point& x) { target.found(complete(node.fixed, x)); }};
    if (rest.size() == 0) in_rest.found({});
    if (rest.size() == 0 || trivial_bound(rest) >= target.cutoff()) return {infinity};

    std::uint64_t seed = 0;
    for (const std::int8_t value : node.fixed) seed = 31 * seed + value;
    const double horizon = std::ldexp(settings.horizon, rest.size() - problem.size());
    NodeOutcome outcome =
        rest.size() > max_dense_size
            ? process_large(rest, in_rest, seed, control)
            : process_dense(rest, inherited_start(node), in_rest, settings, horizon, seed, control);

    outcome.bound = std::max(outcome.bound, node.bound);
    if (outcome.bound >= target.cutoff()) outcome.bound = infinity;
    const bool open = outcome.bound < infinity && !control.should_stop();
    outcome.branch = open ? free_variable(node.fixed, outcome.branch) : -1;
    return outcome;
}

}  // namespace bqpgap
