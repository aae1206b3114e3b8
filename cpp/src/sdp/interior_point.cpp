// Mehrotra's predictor and corrector along the direction of Helmberg, Kojima and Monteiro. With
// W the inverse of Z, a step towards XZ = target I has dX = target W - X - W dZ X, made symmetric.
#include "sdp/interior_point.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "linalg/blocked_cholesky.hpp"
#include "linalg/dense.hpp"
#include "linalg/norms.hpp"
#include "linalg/rounding.hpp"
#include "linalg/small_cholesky.hpp"
#include "sdp/cone.hpp"
#include "sdp/tuning.hpp"

namespace bqpgap {
namespace {

using Vector = std::vector<double>;

struct Direction {
    Vector w;
    ConePoint primal, dual;
};

class InteriorPoint {
public:
    /// Starts from X = I and a diagonally dominant Z.
    InteriorPoint(Matrix C, const ProductRows& rows, Control& control)
        : map_(C.rows(), rows), n_(C.rows()), m_(rows.P.columns()), control_(control), w_(n_ + m_) {
        std::fill(w_.begin() + n_, w_.end(), 1.0);
        map_.add_adjoint(w_, C);
        primal_.matrix = Matrix(n_, n_);
        for (int j = 0; j < n_; ++j) {
            double radius = 0;
            for (int i = 0; i < n_; ++i) radius += std::abs(C(i, j));
            w_[j] = 1.1 * radius + 0.1;
            C(j, j) += w_[j];
            primal_.matrix(j, j) = 1;
        }
        primal_.factor = primal_.matrix;
        dual_.factor = dual_.matrix = std::move(C);
        blocked_cholesky(dual_.factor, control);  // If that is stopped, no step follows.
        primal_.rows = dual_.rows = Vector(m_, 1.0);
        infeasibility_ = m_ > 0 ? 1 : 0;
    }

    /// Moves to X and y / scale, if they are inside the cones.
    void restart(InteriorStart start, double scale) {
        ConeIterate primal = primal_, dual = dual_;
        Vector w = w_;
        for (int i = 0; i < n_; ++i) {
            w[i] = start.multipliers[i] / scale;
            dual.matrix(i, i) = dual.matrix(i, i) - w_[i] + w[i];
        }
        primal.factor = primal.matrix = std::move(start.X);
        dual.factor = dual.matrix;
        if (!blocked_cholesky(primal.factor, control_) || !blocked_cholesky(dual.factor, control_))
            return;
        primal_ = std::move(primal);
        dual_ = std::move(dual);
        w_ = std::move(w);
    }

    double value() const { return -std::reduce(w_.begin(), w_.begin() + n_); }
    /// The duality gap, with what the rows' residual could still be worth.
    double gap() const {
        return inner(primal_, dual_) +
               infeasibility_ * std::reduce(dual_.rows.begin(), dual_.rows.end());
    }

    /// False if it is stopped, or if rounding allows no more progress.
    bool step() {
        if (control_.should_stop()) return false;
        W_ = dual_.factor;
        if (!quick_cholesky_invert(W_, control_) || control_.should_stop()) return false;
        schur_ = map_.schur_complement(W_, primal_.matrix);
        for (int k = 0; k < m_; ++k) schur_(n_ + k, n_ + k) += primal_.rows[k] / dual_.rows[k];
        if (!quick_cholesky(schur_, control_) || control_.should_stop()) return false;

        const Direction affine = direction(0, {Matrix(n_, n_), Vector(m_)});
        if (control_.should_stop()) return false;
        const double a = std::min(1.0, primal_.reach(affine.primal));
        const double b = std::min(1.0, dual_.reach(affine.dual));
        const double now = inner(primal_, dual_);
        const double then = now + a * inner(affine.primal, dual_) +
                            b * inner(primal_, affine.dual) +
                            a * b * inner(affine.primal, affine.dual);
        const double centring =
            std::pow(std::clamp(then / now, 0.0, 1.0), sdp::tuning::centring_exponent);

        ConePoint correction = second_order(affine);
        if (control_.should_stop()) return false;
        const Direction full = direction(centring * now / (n_ + m_), std::move(correction));
        if (control_.should_stop()) return false;
        const double caution =
            std::lerp(sdp::tuning::most_caution, sdp::tuning::least_caution, std::min(a, b));
        const auto advance = [&](ConeIterate& side, const ConePoint& way) {
            return side.advance(way, std::min(1.0, caution * side.reach(way)), control_);
        };
        const double dual_step = advance(dual_, full.dual);
        if (dual_step == 0) return false;
        for (int i = 0; i < n_ + m_; ++i) w_[i] += dual_step * full.w[i];
        const double primal_step = advance(primal_, full.primal);
        infeasibility_ *= 1 - primal_step;
        return primal_step > 0;
    }

    InteriorSolution solution(double scale) && {
        for (int i = 0; i < n_; ++i) w_[i] = dual_.matrix(i, i);
        for (double& value : w_) value *= scale;
        return {
            {w_.begin(), w_.begin() + n_}, {w_.begin() + n_, w_.end()}, std::move(primal_.matrix)};
    }

private:
    /// dZ dX, and the same for the rows: what the linear model of XZ leaves out along `d`.
    ConePoint second_order(const Direction& d) const {
        ConePoint product{Matrix(n_, n_), Vector(m_)};
        map_.add_adjoint_product(d.w, d.primal.matrix, product.matrix, control_);
        for (int k = 0; k < m_; ++k) product.rows[k] = d.primal.rows[k] * d.dual.rows[k];
        return product;
    }

    Direction direction(double target, ConePoint correction) const {
        const Matrix& X = primal_.matrix;
        const Vector &slack = primal_.rows, &mu = dual_.rows;
        Vector w = map_.apply(W_);
        const Vector corrected = map_.apply_to_product(W_, correction.matrix);
        for (int i = 0; i < n_ + m_; ++i) w[i] = target * w[i] - corrected[i];
        for (int i = 0; i < n_; ++i) w[i] -= 1;
        for (int k = 0; k < m_; ++k) w[n_ + k] += (target - correction.rows[k]) / mu[k];
        cholesky_solve(schur_, w);

        ConePoint dual{Matrix(n_, n_), Vector(w.begin() + n_, w.end())};
        map_.add_adjoint(w, dual.matrix);
        map_.add_adjoint_product(w, X, correction.matrix, control_);
        ConePoint primal{multiply(W_, correction.matrix, control_), Vector(m_)};
        Matrix& dX = primal.matrix;
        for (int j = 0; j < n_; ++j) {
            dX(j, j) = 0;  // Exact, where the formula would round.
            for (int i = j + 1; i < n_; ++i)
                dX(i, j) = dX(j, i) = target * W_(i, j) - X(i, j) - (dX(i, j) + dX(j, i)) / 2;
        }
        for (int k = 0; k < m_; ++k)
            primal.rows[k] =
                (target - correction.rows[k] - slack[k] * dual.rows[k]) / mu[k] - slack[k];
        return {std::move(w), std::move(primal), std::move(dual)};
    }

    ConstraintMap map_;
    int n_, m_;
    Control& control_;
    Vector w_;  ///< (y, mu).
    ConeIterate primal_, dual_;
    double infeasibility_;  ///< The share of the rows' first residual that is left.
    Matrix W_, schur_;
};

}  // namespace

InteriorSolution solve_interior(Matrix C, const ProductRows& rows, const InteriorGoal& goal,
                                Control& control, InteriorStart start) {
    const double scale = binary_scale(largest_entry(C));
    for (double& value : C) value *= 1 / scale;

    const double relative_gap = sdp::tuning::gap_per_row * C.rows();
    InteriorPoint method(std::move(C), rows, control);
    if (!start.multipliers.empty()) method.restart(std::move(start), scale);
    const auto reached = [&] {
        const double size = std::max(std::abs(method.value()), 1.0);
        return method.gap() <= std::max(relative_gap * size, goal.absolute_gap / scale) ||
               method.value() > goal.cutoff / scale;
    };
    int iterations = 0;
    while (!reached() && iterations < sdp::tuning::iteration_limit && method.step()) ++iterations;
    const bool finished = reached() || !control.should_stop();
    InteriorSolution solution = std::move(method).solution(scale);
    solution.finished = finished;
    solution.iterations = iterations;
    return solution;
}

}  // namespace bqpgap
