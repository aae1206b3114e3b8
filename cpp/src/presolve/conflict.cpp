// A deletion filter (Chinneck, "Feasibility and Infeasibility in Optimization"), on ever smaller
// blocks of rows.
#include "presolve/conflict.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "model/propagation.hpp"
#include "model/terms.hpp"
#include "presolve/row_rules.hpp"
#include "presolve/tuning.hpp"

namespace bqpgap {
namespace {

/// Those of the rows at `places` that are enough to show that they cannot hold, or none.
std::vector<int> refute(const Problem& problem, const std::vector<int>& places, Control& control) {
    ExactBuilder builder(problem.size());
    for (const int r : places) builder.plain().add_constraint(problem.constraints()[r]);
    const Problem rows = builder.build();
    StopPoller poller(control);
    std::vector<int> conflict;
    unless_stopped([&] { conflict = reduce_rows(rows, Keep::one_optimum, poller).conflict; });
    for (int& r : conflict) r = places[r];
    // The rules leave out the rows that are not whole.
    Point partial(problem.size());
    return conflict.empty() && !propagate(rows, partial, control) ? places : conflict;
}

}  // namespace

std::vector<int> find_conflict(const Problem& problem, Control& control) {
    namespace tuning = presolve::tuning;
    std::vector<int> conflict(problem.constraints().size());
    std::iota(conflict.begin(), conflict.end(), 0);
    conflict = refute(problem, conflict, control);
    std::int64_t work = tuning::conflict_work;
    int trials = tuning::most_conflict_trials;
    for (std::ptrdiff_t block = std::ssize(conflict); block > 1;) {
        block = (block + 1) / 2;
        for (std::ptrdiff_t first = 0; first < std::ssize(conflict);) {
            work -= std::ssize(conflict) * problem.size();
            if (work < 0 || --trials < 0 || control.should_stop()) return conflict;
            std::vector<int> rest = conflict;
            rest.erase(rest.begin() + first,
                       rest.begin() + std::min(first + block, std::ssize(rest)));
            if (refute(problem, rest, control).empty())
                first += block;
            else
                conflict = std::move(rest);
        }
    }
    return conflict;
}

}  // namespace bqpgap
