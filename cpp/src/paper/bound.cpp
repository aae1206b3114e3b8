#include "bqpgap/bound.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>
#include <utility>

#include "bqpgap/solve.hpp"
#include "model/terms.hpp"
#include "paper/bracket.hpp"
#include "paper/improve.hpp"
#include "runtime/float_mode.hpp"
#include "sdp/lagrangian.hpp"

namespace bqpgap {
namespace {

/// Of the time left: for the multipliers of the constraints, and then for the bound with them.
constexpr double constraint_share = 0.5;

void check_options(const BoundOptions& options, int n) {
    const int top = std::max(n - 1, 0);
    if (options.level && (*options.level < 0 || *options.level > top))
        throw std::invalid_argument("level must be from 0 to " + std::to_string(top) + ", not " +
                                    std::to_string(*options.level));
    if (!options.multipliers) return;
    const auto is_finite = [](double entry) { return std::isfinite(entry); };
    if (options.multipliers->size() != n || !std::ranges::all_of(*options.multipliers, is_finite))
        throw std::invalid_argument("multipliers must be " + std::to_string(n) + " finite numbers");
}

/// The better of the bounds with and without the constraints. The first has the better SDP bound,
/// but the second may gain more from its search.
BoundResult bound_constrained(const BoundOptions& options, Bracket& bracket, Control& control) {
    const Problem free = bracket.problem().without_constraints();
    Control first(control, constraint_share * control.remaining(), control.threads());
    const std::optional<Problem> relaxed = relax_constraints(bracket.problem(), first);
    const bool cut_short = first.should_stop();
    if (!relaxed) {
        bracket.raise(infinity);
        return improve_sdp_bound(free, options, bracket, control);
    }
    Control second(control, constraint_share * control.remaining(), control.threads());
    BoundResult with = improve_sdp_bound(*relaxed, options, bracket, second);
    BoundResult without = improve_sdp_bound(free, options, bracket, control);

    BoundResult& best = with.bound >= without.bound ? with : without;
    best.sdp_bound = std::max(with.sdp_bound, without.sdp_bound);
    if (cut_short || with.status != Status::bounded || without.status != Status::bounded)
        best.status = control.stop_reason();
    return std::move(best);
}

/// Whether the best point is optimal, where only rounding hides that. The solver decides, and may
/// find a better point.
bool settle(Bracket& bracket, Control& control) {
    if (control.should_stop()) return false;
    Control quiet(control, infinity, control.threads());
    const Solution solution = solve(bracket.problem(), {.start = bracket.x()}, quiet);
    bracket.offer(solution.x);
    return solution.status == Status::optimal && solution.x == bracket.x();
}

BoundResult close_in(const BoundOptions& options, Bracket bracket, Control& control) {
    const Problem& problem = bracket.problem();
    BoundResult result = problem.constraints().empty()
                             ? improve_sdp_bound(problem, options, bracket, control)
                             : bound_constrained(options, bracket, control);
    if (bracket.is_empty()) {
        bracket.raise(infinity);
        result.status = Status::infeasible;
    } else if (bracket.is_closed_by(bracket.bound())) {
        if (bracket.proves_optimum() || settle(bracket, control)) result.status = Status::optimal;
    }
    result.bound = bracket.offset().add_to_bound(bracket.bound());
    result.sdp_bound = bracket.offset().add_to_bound(result.sdp_bound);
    result.x = bracket.x();
    return result;
}

}  // namespace

BoundResult bound(const Problem& problem, const BoundOptions& options, Control& control) {
    const FloatMode mode;
    const int n = problem.size();
    check_options(options, n);
    BoundOptions inner = options;
    if (inner.multipliers)
        for (int i = 0; i < n; ++i) (*inner.multipliers)[i] += problem.diagonal()[i];

    const Centred centred(problem);
    BoundResult result = close_in(inner, {centred.problem(), centred.offset(), control}, control);

    if (result.x) result.value = exact_value(problem, *result.x).value();
    for (int i = 0; i < n; ++i) result.multipliers[i] -= problem.diagonal()[i];
    if (options.multipliers) result.multipliers = *options.multipliers;
    return result;
}

}  // namespace bqpgap
