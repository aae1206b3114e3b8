#include "bqpgap/solve.hpp"

#include <algorithm>
#include <stdexcept>

#include "heuristics/local_search.hpp"
#include "sdp/lagrangian.hpp"
#include "sdp/relaxation.hpp"
#include "tree/parts.hpp"
#include "tree/strategy.hpp"

namespace bqpgap {
namespace {

/// The first SDP leaves this much of the time for finding a point.
constexpr double relaxation_share = 0.85;
/// When the reductions leave nothing large, the SDP of a large problem serves only `sdp_bound`.
constexpr double seconds_for_idle_relaxation = 1;

void check(const Problem& problem, const SolveOptions& options) {
    if (!(options.gap >= 0)) throw std::invalid_argument("gap must be 0 or more");
    if (options.start &&
        (options.start->size() != problem.size() ||
         std::ranges::any_of(*options.start, [](int sign) { return sign != 1 && sign != -1; })))
        throw std::invalid_argument("the start needs a 1 or a -1 for each variable");
}

struct RootRelaxation : Relaxation {
    bool infeasible = false;
};

/// The SDP of the problem as it was given.
RootRelaxation relax(const Problem& problem, const Reduction& reduction, Control& control) {
    const bool idle = problem.size() > max_dense_size &&
                      std::ranges::all_of(reduction.parts(), [](const Problem& part) {
                          return part.size() <= max_dense_size;
                      });
    const double seconds = relaxation_share * control.remaining();
    Control slice(control, idle ? std::min(seconds / 2, seconds_for_idle_relaxation) : seconds,
                  control.threads());
    const Relaxation unconstrained = solve_relaxation(problem, slice);
    if (problem.constraints().empty()) return {unconstrained};
    const auto relaxed = relax_constraints(problem, slice);
    if (!relaxed) return {unconstrained, true};
    Relaxation relaxation = solve_relaxation(*relaxed, slice);
    relaxation.bound = std::max(relaxation.bound, unconstrained.bound);
    return {relaxation};
}

void find_first_point(const Problem& problem, const Matrix& factor, Incumbent& incumbent,
                      Control& control) {
    const int n = problem.size(), tries = std::clamp(n / 16, 1, n > max_dense_size ? 1 : 8);
    if (auto x = round_and_improve(problem, factor, tries, std::int64_t{15} * n, 0, control))
        incumbent.offer(*x);
}

Solution solve_centred(const Problem& problem, Offset offset, const SolveOptions& options,
                       const Strategy& strategy, Control& control) {
    Control reducing(control, strategy.reductions ? infinity : 0, control.threads());
    const Reduction reduction(problem, reducing);
    const RootRelaxation relaxation = relax(problem, reduction, control);
    if (relaxation.infeasible) return {Status::infeasible, infinity, relaxation.bound};

    // Past 1, a better point would have a smaller allowance than the one it replaces.
    const double allowed_gap = std::min(options.gap, 1.0);
    Incumbent incumbent(problem, {allowed_gap, offset.value});
    if (options.start) incumbent.offer(*options.start);
    incumbent.offer(Point(problem.size(), 1));
    if (strategy.heuristics && !reduction.parts().empty())
        find_first_point(problem, relaxation.factor, incumbent, control);

    Parts parts(reduction, incumbent, offset, strategy, control);
    const auto searched = [&] { return std::max(relaxation.bound, parts.bound()); };
    const auto finished = [&] { return parts.solved() || searched() >= incumbent.cutoff(); };
    control.report(offset.add_to_bound(incumbent.proven(searched())),
                   offset.value + incumbent.value());
    // One pass is enough, unless a part ran out of its share of the time, or the gaps of several
    // add up to too much.
    for (double gap = allowed_gap; !finished() && !control.should_stop(); gap /= 2)
        parts.search(gap);

    Solution solution{Status::optimal,    incumbent.proven(searched()),
                      relaxation.bound,   incumbent.value(),
                      incumbent.x(),      parts.nodes(),
                      parts.subproblems()};
    solution.sdp_bound = std::min(solution.sdp_bound, solution.bound);
    if (solution.bound == infinity)
        solution.status = Status::infeasible;
    else if (!parts.solved() && !incumbent.is_optimal(solution.bound))
        solution.status = finished() ? Status::bounded : control.stop_reason();
    return solution;
}

}  // namespace

Solution solve(const Problem& problem, const SolveOptions& options, Control& control) {
    return solve(problem, options, {}, control);
}

Solution solve(const Problem& problem, const SolveOptions& options, const Strategy& strategy,
               Control& control) {
    check(problem, options);
    const Centred centred(problem);
    const Offset offset = centred.offset();
    Solution solution = solve_centred(centred.problem(), offset, options, strategy, control);
    solution.bound = offset.add_to_bound(solution.bound);
    solution.sdp_bound = offset.add_to_bound(solution.sdp_bound);
    if (solution.x) solution.value = problem.evaluate(*solution.x);
    return solution;
}

}  // namespace bqpgap
