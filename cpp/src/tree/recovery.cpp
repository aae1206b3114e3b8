#include "tree/recovery.hpp"

#include <utility>

#include "heuristics/local_search.hpp"
#include "model/terms.hpp"
#include "presolve/hidden_row.hpp"
#include "presolve/penalty.hpp"
#include "sdp/relaxation.hpp"
#include "tree/tuning.hpp"

namespace bqpgap {
namespace {

/// Between these, multiples of the penalty are exact.
constexpr double least_hidden_weight = 1e-100, most_hidden_weight = 1e100;

Problem with_row(const Problem& problem, const Constraint& row) {
    ExactBuilder builder(problem.size());
    builder.add(0, 0, exact_constant(problem));
    for_each_term(problem, [&](int i, int j, const Exact& weight) { builder.add(i, j, weight); });
    builder.plain().add_constraint(row);
    return builder.build();
}

}  // namespace

std::optional<Recovered> recover_row(const Problem& problem, Control& control) {
    namespace tuning = tree::tuning;
    if (problem.is_constrained() || problem.residuals().declared > 0 ||
        problem.residuals().denominator > 0 || control.should_stop())
        return std::nullopt;
    const std::optional<HiddenRow> hidden = find_hidden_row(problem);
    if (!hidden || hidden->weight < least_hidden_weight || hidden->weight > most_hidden_weight)
        return std::nullopt;
    const auto penalty = row_penalty(with_row(problem, hidden->row), control);
    if (!penalty) return std::nullopt;
    const auto remainder = penalise(problem, *penalty, -hidden->weight, control);
    // With nothing left, any point on the row is optimal, and the row is no help in finding one.
    if (!remainder || is_constant(*remainder)) return std::nullopt;
    const double drop = tuning::dropped_penalty * hidden->weight;
    const auto lowered = penalise(problem, *penalty, -drop, control);
    if (!lowered) return std::nullopt;

    Control quiet(control, infinity, control.threads());
    const Relaxation relaxation = solve_relaxation(*lowered, quiet);
    if (!(relaxation.bound > -infinity) || quiet.should_stop()) return std::nullopt;
    Problem model = with_row(*remainder, hidden->row);
    auto x = round_and_improve(model, relaxation.factor, 1,
                               std::int64_t{tuning::moves_per_variable} * problem.size(), 0, quiet);
    if (!x || !model.is_feasible(*x) || Exact(relaxation.bound) + drop < exact_value(problem, *x))
        return std::nullopt;
    return Recovered{std::move(model), std::move(*x)};
}

}  // namespace bqpgap
