#include "paper/triangular_minimum.hpp"

#include <algorithm>
#include <utility>

#include "engines/triangular/planned_search.hpp"
#include "heuristics/local_search.hpp"
#include "model/partial.hpp"
#include "model/range.hpp"
#include "tree/incumbent.hpp"

namespace bqpgap {
namespace {

/// Each search gets this many times the budget of the last, so all but the last are cheap.
constexpr double growth = 4;

/// Returns a value below which every point has been offered to `incumbent`.
double grow(const Problem& problem, Incumbent& incumbent, std::int64_t node_budget,
            Control& control) {
    PlannedSearch search(*Planner::make(problem, {}, true, control));
    Planner& planner = search.planner();
    if (!planner.plan(incumbent.cutoff(), control)) return -infinity;
    const Target target = incumbent.target();
    const auto rounded =
        round_and_improve(problem, planner.factor(), 4, 10 * problem.size(), 0, control);
    incumbent.offer(*rounded);
    planner.estimate(incumbent.cutoff());

    const double started = control.elapsed();
    for (double budget = planner.plan_cost(); search.bound() < incumbent.cutoff();
         budget *= growth) {
        const double nodes_left = double(node_budget - search.nodes());
        if (nodes_left <= 0 || control.should_stop()) break;
        // A search that the time limit cuts off proves nothing, so the last ones are shortened.
        const double pace = search.spent() / (control.elapsed() - started + 1e-3);
        const double affordable = std::min(
            {budget, pace * control.remaining() / 2, nodes_left * planner.form().node_cost(0)});
        search.run_truncated(target, std::max(affordable, 1.0), control);
        if (search.bound() < incumbent.cutoff() && planner.worth_tightening())
            planner.tighten(incumbent.cutoff(), control);
    }
    return search.bound();
}

}  // namespace

TriangularMinimum triangular_minimum(const Problem& problem, Point start, Control& control,
                                     std::int64_t node_budget) {
    const Point anchor = break_symmetry(problem);
    const Problem rest = problem.fix(anchor);
    Incumbent incumbent(rest, {.settles_ties = false});
    if (start.empty()) start.assign(problem.size(), 1);
    incumbent.offer(free_part(anchor, align(anchor, std::move(start))));

    double searched = trivial_bound(rest);
    if (rest.magnitude() == 0)
        searched = infinity;
    else if (rest.size() <= max_dense_size)
        searched = std::max(searched, grow(rest, incumbent, node_budget, control));
    return {incumbent.proven(searched), incumbent.value(), complete(anchor, *incumbent.x()),
            incumbent.is_near_optimal(searched)};
}

}  // namespace bqpgap
