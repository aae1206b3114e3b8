#include "engines/lifted/lagrangian.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engines/lifted/cone.hpp"
#include "engines/lifted/tuning.hpp"
#include "linalg/dense.hpp"
#include "linalg/rounding.hpp"

namespace bqpgap::lifted {
namespace {

double absolute_sum(const Matrix& A) {
    return std::accumulate(A.begin(), A.end(), 0.0,
                           [](double sum, double value) { return sum + std::abs(value); });
}

Matrix leading_block(const Matrix& A, int rows, int columns) {
    Matrix block(rows, columns);
    for (int j = 0; j < columns; ++j) std::copy_n(A.column(j), rows, block.column(j));
    return block;
}

/// Adds B'G + G'B to H, and returns the most by which that raises w'Hw at a feasible point. Any G
/// would be valid. This one makes H blind to steps off the affine space, and then charges for them.
double add_equalities(const Model& model, const AffineSpace& space, Matrix& H) {
    const auto& [B, W] = space;
    const int order = H.rows(), rows = B.rows();
    const double size = absolute_sum(H);
    const double stiffness = tuning::stiffness * (size - std::abs(H(model.n, model.n))) / order;
    Matrix G = multiply(W, H, Transpose::yes);
    const Matrix inner = multiply(multiply(G, W), B);
    for (int j = 0; j < order; ++j)
        for (int k = 0; k < rows; ++k) G(k, j) = (inner(k, j) + stiffness * B(k, j)) / 2 - G(k, j);
    const Matrix product = multiply(B, G, Transpose::yes);
    for (int j = 0; j < order; ++j)
        for (int i = 0; i < order; ++i) H(i, j) += product(i, j) + product(j, i);

    double error = accumulated_roundoff(2) * size;
    for (int k = 0; k < rows; ++k) {
        double length = 0;
        for (int j = 0; j < order; ++j) length += std::abs(G(k, j));
        const Row& row = model.equalities[k];
        error += 2 * length * (row.tolerance + blas_roundoff(rows + 4) * row.size());
    }
    return error;
}

/// The point in [low, high] at which `holds` turns false, on a logarithmic scale.
template <class Predicate>
double bisect(double low, double high, Predicate holds) {
    for (int step = 0; step < 24; ++step) {
        const double middle = std::sqrt(low) * std::sqrt(high);
        (holds(middle) ? low : high) = middle;
    }
    return low;
}

double spectral_scale(const Lagrangian& form) {
    double scale = std::max({-form.eigenvalues.front(), form.eigenvalues.back(), 1e-100});
    for (const double value : form.linear) scale = std::max(scale, std::abs(value));
    return scale;
}

}  // namespace

AffineSpace::AffineSpace(const Model& model) : B(equality_matrix(model)), W(model.n + 1, B.rows()) {
    if (B.rows() == 0) return;
    const int n = model.n;
    const Matrix A = leading_block(B, B.rows(), n);
    const auto [values, vectors] = eigenpairs(multiply(A, A, Transpose::yes));
    Matrix scaled(n + 1, n);
    for (int k = 0; k < n; ++k)
        if (values[k] > tuning::rank_tolerance * values.back())
            for (int i = 0; i < n; ++i) scaled(i, k) = vectors(i, k) / values[k];
    W = multiply(scaled, multiply(A, vectors), Transpose::no, Transpose::yes);
}

std::optional<Lagrangian> Lagrangian::make(const Model& model, const AffineSpace& space,
                                           const Matrix& dual, const std::vector<Cut>& cuts) {
    const int n = model.n;
    Lagrangian form;
    Matrix& H = form.H = Matrix(n + 1, n + 1);
    double size = 0;
    const auto add = [&](const Polynomial& polynomial, double weight) {
        for (const auto& [i, j, value] : polynomial.terms) H(i, j) += weight * value;
        H(n, n) += weight * polynomial.constant;
        size += std::abs(weight) * polynomial.size();
    };
    add(model.objective, 1);
    for (const Cut& cut : cuts) add(cut.slack, -weight_of(cut));

    form.pairs = Matrix(n, n);
    for (int j = 0; j < n; ++j) {
        H(n, j) = (H(j, j) - dual(j, j)) / 2;
        H(j, j) = dual(j, j);
        for (int i = j + 1; i < n; ++i) {
            const bool conflict = model.in_conflict(j, i);
            const double pair = std::max(H(i, j) - 2 * dual(i, j), 0.0);
            form.pairs(i, j) = conflict ? infinity : pair;
            H(i, j) = conflict ? dual(i, j) : (H(i, j) - pair) / 2;
        }
    }
    mirror_lower(H);
    mirror_lower(form.pairs);
    // An entry is a sum with a term for each cut at most, and then one difference.
    double error = accumulated_roundoff(double(cuts.size()) + 4) * size +
                   accumulated_roundoff(2) * absolute_sum(H);
    if (space.B.rows() > 0) error += add_equalities(model, space, H);
    // The factor covers the rounding in the sums of the errors themselves.
    form.error = 1.01 * error + underflow_margin;
    if (!(form.error + absolute_sum(H) < 1e140)) return std::nullopt;

    const auto [values, vectors] = eigenpairs(leading_block(H, n, n));
    form.eigenvalues = values;
    form.linear = multiply(vectors, std::span(H.column(n), n), Transpose::yes);
    form.ones = multiply(vectors, std::vector(n, 1.0), Transpose::yes);
    return form;
}

double Lagrangian::least_value(double shift) const {
    double value = H(H.rows() - 1, H.rows() - 1);
    for (std::size_t k = 0; k < eigenvalues.size(); ++k) {
        const double slope = linear[k] - shift / 2 * ones[k];
        value -= slope * slope / (eigenvalues[k] + shift);
    }
    return value;
}

double Lagrangian::best_shift() const {
    const double edge = -eigenvalues[0], scale = spectral_scale(*this);
    return edge + bisect(tuning::least_shift * scale, 8 * scale, [&](double above) {
               return least_value(edge + 1.05 * above) > least_value(edge + above);
           });
}

double Lagrangian::shift_for(double value) const {
    const double best = best_shift(), scale = spectral_scale(*this);
    return best + bisect(tuning::least_shift * scale, 8 * scale,
                         [&](double above) { return least_value(best + above) > value; });
}

}  // namespace bqpgap::lifted
