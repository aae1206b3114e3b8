#include "engines/lifted/admm.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engines/lifted/separation.hpp"
#include "engines/lifted/tuning.hpp"
#include "linalg/dense.hpp"

namespace bqpgap::lifted {
namespace {

/// The projections are in the metric of (z, this). A larger one holds z more firmly.
const double lifted_unit = tuning::constant_weight;

/// Multiplies the last row and the last column by `factor`.
void scale_constant(Matrix& A, double factor) {
    const int n = A.rows() - 1;
    for (int j = 0; j <= n; ++j) A(n, j) *= factor;
    A(n, n) *= factor;
}

double first_penalty(const Model& model) {
    double largest = 0, squares = 0;
    for (const Term& term : model.objective.terms)
        largest = std::max(largest, std::abs(term.value));
    if (!(largest > 1e-100)) return 1;
    for (const Term& term : model.objective.terms) squares += std::pow(term.value / largest, 2);
    return largest * std::sqrt(squares) / (model.n + 1);
}

}  // namespace

Iterate cold_iterate(const Model& model) {
    const int n = model.n;
    Iterate start{Matrix(n + 1, n + 1), Matrix(n + 1, n + 1), {}, first_penalty(model)};
    start.primal(n, n) = 1;
    return start;
}

Admm::Admm(const Model& model, Iterate start)
    : model_(model),
      state_(std::move(start)),
      cone_(model, lifted_unit),
      costs_(model.n, model.n),
      entries_(model.n, model.n),
      reference_penalty_(first_penalty(model)) {
    for (const auto& [i, j, value] : model.objective.terms) costs_(i, j) = value;
}

double Admm::step(Control& control) {
    const int n = model_.n;
    Matrix &Y = state_.primal, &S = state_.dual;
    const double penalty = state_.penalty, reach = 1 / penalty;
    scale_constant(Y, lifted_unit);
    scale_constant(S, 1 / lifted_unit);
    Matrix X(n + 1, n + 1);
    for (int j = 0; j <= n; ++j)
        for (int i = j; i <= n; ++i) X(i, j) = Y(i, j) - reach * S(i, j);
    const int period = steps_ < tuning::early_steps ? tuning::early_steps_per_decomposition
                                                    : tuning::steps_per_decomposition;
    double cost = steps_ % period == 0 ? cone_.project(X) : cone_.project_linearly(X, control);

    // Over-relax, and step along the dual. The polyhedron's point is the one nearest to this.
    for (int j = 0; j <= n; ++j)
        for (int i = j; i <= n; ++i)
            X(i, j) = Y(i, j) + tuning::relaxation * (X(i, j) - Y(i, j)) + reach * S(i, j);
    for (int j = 0; j < n; ++j) {
        entries_(j, j) = (X(j, j) + 2 * lifted_unit * X(n, j) - reach * costs_(j, j)) /
                         (1 + 2 * lifted_unit * lifted_unit);
        for (int i = j + 1; i < n; ++i) entries_(i, j) = X(i, j) - 0.5 * reach * costs_(i, j);
    }
    cost += enforce_cuts();
    for (int j = 0; j < n; ++j) {
        Y(j, j) = entries_(j, j);
        Y(n, j) = lifted_unit * entries_(j, j);
        for (int i = j + 1; i < n; ++i)
            Y(i, j) = model_.in_conflict(j, i) ? 0 : std::max(entries_(i, j), 0.0);
    }
    Y(n, n) = lifted_unit * lifted_unit;
    for (int j = 0; j <= n; ++j)
        for (int i = j; i <= n; ++i) S(i, j) = penalty * (X(i, j) - Y(i, j));
    scale_constant(Y, 1 / lifted_unit);
    scale_constant(S, lifted_unit);

    if (++steps_ % tuning::steps_per_balance == 0) balance_penalty();
    return cost + 4.0 * n * n;
}

double Admm::enforce_cuts() {
    const double penalty = state_.penalty;
    // One over the weight of z_i z_j in the metric.
    const auto share_of = [linear = 1 / (1 + 2 * lifted_unit * lifted_unit)](int i, int j) {
        return i == j ? linear : 0.5;
    };
    const auto move = [&](const Cut& cut, double change) {
        if (change == 0) return;
        const double length = change / penalty;
        for (const auto& [i, j, value] : cut.slack.terms)
            entries_(i, j) += length * value * share_of(i, j);
    };
    double terms = 0;
    for (const Cut& cut : state_.cuts) {
        move(cut, cut.multiplier);
        terms += double(cut.slack.terms.size()) + 3;
    }
    for (int sweep = 0; sweep < tuning::cut_sweeps; ++sweep)
        for (Cut& cut : state_.cuts) {
            double slack = cut.slack.constant, curvature = 0;
            for (const auto& [i, j, value] : cut.slack.terms) {
                slack += value * (i == j ? entries_(i, j) : std::max(entries_(i, j), 0.0));
                curvature += value * value * share_of(i, j);
            }
            if (curvature < tuning::least_curvature) continue;
            const double change = std::max(-cut.multiplier, -penalty * slack / curvature);
            cut.multiplier += change;
            move(cut, change);
        }
    return terms * (1 + 2.5 * tuning::cut_sweeps);
}

// The iteration is quickest where the primal and the dual over the penalty are of like size.
void Admm::balance_penalty() {
    const auto norm = [](const Matrix& A) {
        double squares = 0;
        for (int j = 0; j + 1 < A.rows(); ++j)
            for (int i = j; i + 1 < A.rows(); ++i) squares += A(i, j) * A(i, j);
        return std::sqrt(squares);
    };
    const double ratio =
        norm(state_.dual) / (state_.penalty * norm(state_.primal) * tuning::dual_to_primal);
    if (!(ratio >= 0)) return;
    const double factor =
        std::clamp(std::sqrt(ratio), 1 / tuning::penalty_step, tuning::penalty_step);
    state_.penalty = std::clamp(state_.penalty * factor, reference_penalty_ / tuning::penalty_range,
                                reference_penalty_ * tuning::penalty_range);
}

double Admm::separate(bool triangles) {
    return lifted::separate(model_, state_.moments(), triangles, state_.cuts);
}

Matrix Iterate::moments() const {
    const int n = primal.rows() - 1;
    Matrix Y(n, n);
    for (int j = 0; j < n; ++j)
        for (int i = j; i < n; ++i) Y(i, j) = primal(i, j);
    mirror_lower(Y);
    return Y;
}

}  // namespace bqpgap::lifted
