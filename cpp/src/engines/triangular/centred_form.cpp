#include "engines/triangular/centred_form.hpp"

#include <algorithm>

#include "engines/triangular/look_ahead_planner.hpp"
#include "engines/triangular/tuning.hpp"
#include "sdp/centre.hpp"

namespace bqpgap {

double plan_cost(int n) {
    const double order = n + 1;
    return 2e4 + 100 * order * order + 0.5 * order * order * order;
}

std::optional<TriangularForm> centred_form(const Problem& problem, const Matrix& C,
                                           Multipliers& multipliers, double roughness,
                                           Purpose purpose, double& spent, Control& control) {
    namespace tuning = triangular::tuning;
    spent += plan_cost(problem.size());
    Matrix M = C;
    double radius = purpose.cutoff - (problem.constant() - multipliers.subtract_slacks(M));
    const double share = purpose.look_ahead ? tuning::ahead_radius_share : tuning::radius_share;
    if (!centre(M, multipliers.diagonal, roughness, radius, purpose.reach, share, control))
        return std::nullopt;

    for (int i = 0; i < M.rows(); ++i) radius += M(i, i) = multipliers.diagonal[i];
    if (purpose.look_ahead && radius > 0) {
        if (const auto plan = plan_look_ahead(M, std::min(radius, purpose.reach), spent, control))
            if (auto form = TriangularForm::make(problem, C, multipliers, control, &*plan))
                return form;
    }
    // A matrix at the very edge of the cone can factor in one order and not in another.
    for (double nudge = 1e-14; nudge < 1 && !control.should_stop(); nudge *= 10) {
        if (auto form = TriangularForm::make(problem, C, multipliers, control)) return form;
        const double largest = std::ranges::max(multipliers.diagonal);
        for (double& multiplier : multipliers.diagonal) multiplier += nudge * largest;
    }
    return std::nullopt;
}

}  // namespace bqpgap
