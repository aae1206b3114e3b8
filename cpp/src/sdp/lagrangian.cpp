#include "sdp/lagrangian.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "linalg/definite.hpp"
#include "linalg/rounding.hpp"
#include "model/dense_form.hpp"
#include "runtime/assert.hpp"
#include "sdp/dual_point.hpp"
#include "sdp/interior_point.hpp"
#include "sdp/penalised_objective.hpp"
#include "sdp/products.hpp"
#include "sdp/row_multipliers.hpp"
#include "sdp/rows.hpp"
#include "sdp/tuning.hpp"

namespace bqpgap {
namespace {

/// Outside this range of magnitudes, the penalties could leave the range that a Problem allows.
constexpr double largest_magnitude = 1e85;
/// A cap on the multipliers of inequalities, over the norm of the objective, for the same reason.
constexpr double largest_weight = 1e15;

/// About the spectral norm of a random matrix with the same entries, or 1 for a zero objective.
double objective_scale(const Problem& problem) {
    double square = 0;
    for (int i = 0; i < problem.size(); ++i) {
        square += 2 * problem.linear()[i] * problem.linear()[i];
        for (const double coupling : problem.couplings(i)) square += coupling * coupling;
    }
    return binary_scale(4 * std::sqrt(square / problem.size()));
}

/// Adds the squares of the equalities that leave a sparse problem sparse, and says which those are.
std::vector<bool> add_squares(const Problem& problem, const Rows& rows, double penalty,
                              PenalisedObjective& lagrangian, Control& control) {
    const double n = problem.size();
    const bool sparse =
        n > sdp::tuning::largest_filled_size && 8 * static_cast<double>(problem.nonzeros()) < n * n;
    double room = sparse ? sdp::tuning::largest_sparse_fill : sdp::tuning::largest_fill;
    std::vector<bool> squared(rows.equalities.size());
    for (std::size_t k = 0; k < squared.size() && !(sparse && control.should_stop()); ++k) {
        const Constraint& row = rows.equalities[k];
        const double support = n - static_cast<double>(std::ranges::count(row.a, 0.0));
        if (support * support / 2 > room || (sparse && support > sdp::tuning::longest_squared_row))
            continue;
        room -= support * support / 2;
        const double boost =
            binary_scale(std::clamp(2 / rows.novelty[k], 1.0, sdp::tuning::largest_boost));
        lagrangian.add_square(row, penalty * boost);
        squared[k] = true;
    }
    return squared;
}

/// Gives each row that has no square a linear term.
void add_linear_terms(const Problem& problem, const Rows& rows, const std::vector<bool>& squared,
                      double scale, PenalisedObjective& lagrangian, Control& control) {
    if (rows.inequalities.empty() && std::ranges::count(squared, false) == 0) return;
    std::vector<const Constraint*> all;
    for (const Constraint& row : rows.equalities) all.push_back(&row);
    for (const Constraint& row : rows.inequalities) all.push_back(&row);
    const std::vector<double> multipliers = estimate_row_multipliers(problem, all, scale, control);
    for (std::size_t k = 0; k < all.size() && !control.should_stop(); ++k) {
        if (k < squared.size() && squared[k]) continue;
        BQPGAP_ASSERT(all[k]->equality || multipliers[k] >= 0);
        const Factor factor{{}, std::min(std::abs(multipliers[k]), largest_weight * scale)};
        lagrangian.add_product(multipliers[k] < 0 ? negated(*all[k]) : *all[k], factor);
    }
}

/// Whether y, shifted to feasibility, proves that `relaxed` is everywhere above `ceiling`.
bool stays_above(const Problem& relaxed, const std::vector<double>& y, double ceiling,
                 Control& control) {
    if (dual_bound(relaxed, y) <= ceiling) return false;
    Matrix S = homogeneous_matrix(relaxed);
    for (int i = 0; i < S.rows(); ++i) S(i, i) = y[i];
    return dual_bound(relaxed, lift(y, lowest_eigenvalue_bound(S, control))) > ceiling;
}

}  // namespace

std::optional<Problem> relax_constraints(const Problem& problem, Control& control) {
    std::optional<Rows> rows = classify_rows(problem, control);
    if (!rows) return std::nullopt;
    const int n = problem.size();
    const double size = std::max(problem.magnitude(), std::abs(problem.constant()));
    const bool tiny = problem.magnitude() > 0 && problem.magnitude() < 1 / largest_magnitude;
    if ((rows->equalities.empty() && rows->inequalities.empty()) || size > largest_magnitude ||
        tiny)
        return problem.without_constraints();

    const bool affordable = n < largest_interior_order;
    if (!affordable && control.should_stop()) return problem.without_constraints();
    const double scale = objective_scale(problem);
    const double penalty =
        scale * (affordable ? sdp::tuning::stiff_penalty : sdp::tuning::soft_penalty);
    PenalisedObjective lagrangian(problem);
    const std::vector<bool> squared = add_squares(problem, *rows, penalty, lagrangian, control);
    for (const Constraint& row : rows->forcing) lagrangian.add_product(row, {{}, penalty});
    if (!affordable) add_linear_terms(problem, *rows, squared, scale, lagrangian, control);
    Problem relaxed = lagrangian.build(control);

    // One equality within reach always has a point in the relaxation.
    const std::vector<Constraint>& inequalities = rows->inequalities;
    if (!affordable || (inequalities.empty() && rows->equalities.size() < 2)) return relaxed;
    if (n > largest_direct_order && control.should_stop()) return relaxed;
    const Products products(inequalities, n);

    const double ceiling =
        add_up(problem.constant(), add_up(problem.magnitude(), problem.uncertainty()));
    const double span = std::max(problem.magnitude(), scale);
    const InteriorGoal goal{
        .absolute_gap = span * (inequalities.empty() ? sdp::tuning::feasibility_gap
                                                     : sdp::tuning::multiplier_gap),
        .cutoff = ceiling + span - relaxed.constant()};
    // The other half of the time is for the bound of the result.
    Control part(control, control.remaining() / 2, 1);
    const InteriorSolution dual =
        solve_interior(homogeneous_matrix(relaxed), products.rows(), goal, part);
    if (!dual.finished) return relaxed;  // Its multipliers could weaken the bound.

    if (!inequalities.empty()) {
        const std::vector<Factor> factors =
            products.combine(dual.row_multipliers, goal.absolute_gap, largest_weight * scale);
        for (std::size_t k = 0; k < inequalities.size(); ++k)
            lagrangian.add_product(inequalities[k], factors[k]);
        relaxed = lagrangian.build(control);
    }
    if (stays_above(relaxed, dual.multipliers, ceiling, control)) return std::nullopt;
    return relaxed;
}

}  // namespace bqpgap
