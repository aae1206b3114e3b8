#include "paper/principal_form.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <utility>

#include "linalg/dense.hpp"
#include "linalg/norms.hpp"
#include "linalg/rounding.hpp"
#include "linalg/span_basis.hpp"
#include "paper/tuning.hpp"

namespace bqpgap {
namespace {

/// A column, or a, that can add no more than this share of the magnitude becomes a part of the
/// error. It is about what turning the form costs anyway.
constexpr double negligible = 0x1p-47;

/// Gershgorin's bound for W'W, from that product as it was computed, with its columns in any order.
/// Its rounding has a 2-norm below γ_n |W|_F^2.
double top_eigenvalue(const Matrix& W, const Matrix& gram) {
    double top = 0;
    for (int j = 0; j < W.columns(); ++j) top = std::max(top, one_norm(column_of(gram, j)));
    return top * (1 + blas_roundoff(W.columns() + 4)) + blas_roundoff(W.rows() + 4) * inner(W, W);
}

PrincipalForm with_columns(const LowRankForm& given, Matrix W) {
    const double top = top_eigenvalue(W, multiply(W, W, Transpose::yes));
    return {LowRankForm(std::move(W), given.a), top, 0};
}

/// The form itself with its columns by rising length, if they are orthogonal already.
std::optional<PrincipalForm> sort_if_orthogonal(const LowRankForm& given, const Matrix& gram) {
    const double top = top_eigenvalue(given.W, gram);
    for (int j = 0; j < given.rank(); ++j)
        if (one_norm(column_of(gram, j)) - gram(j, j) > paper::tuning::orthogonal_share * top)
            return std::nullopt;
    std::vector<int> order(given.rank());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](int j) { return gram(j, j); });
    Matrix W(given.size(), given.rank());
    for (int j = 0; j < given.rank(); ++j)
        std::ranges::copy(column_of(given.W, order[j]), W.column(j));
    return PrincipalForm{LowRankForm(std::move(W), given.a), top, 0};
}

/// WR, where R holds the eigenvectors of W'W. With z = W'x, the new form sees R'z to within
/// `drift`, and |z|^2 exceeds |R'z|^2 by at most the defect of R times itself.
PrincipalForm turn(const LowRankForm& given) {
    Matrix gram = multiply(given.W, given.W, Transpose::yes);
    if (given.rank() > paper::tuning::largest_unpolled_order)
        if (auto sorted = sort_if_orthogonal(given, gram)) return std::move(*sorted);
    const Matrix R = eigenpairs(std::move(gram)).vectors;
    PrincipalForm turned = with_columns(given, multiply(given.W, R));
    const double drift = blas_roundoff(given.rank() + 2) * two_norm(R) * two_norm(given.extents);
    const double reach =
        drift + std::min(two_norm(turned.form.extents), std::sqrt(given.size() * turned.top));
    turned.error = 2 * reach * (drift + orthogonality_defect(R) * reach);
    return turned;
}

/// A square root of WW', for more columns than rows.
PrincipalForm narrow(const LowRankForm& given) {
    Matrix gram = multiply(given.W, given.W, Transpose::no, Transpose::yes);
    auto [values, root] = eigenpairs(gram);
    for (int j = 0; j < root.columns(); ++j)
        for (int i = 0; i < root.rows(); ++i) root(i, j) *= std::sqrt(std::max(values[j], 0.0));
    const Matrix square = multiply(root, root, Transpose::no, Transpose::yes);
    std::ranges::transform(gram, square, gram.begin(), std::minus());
    PrincipalForm narrowed = with_columns(given, std::move(root));
    const std::vector<double>& extents = narrowed.form.extents;
    narrowed.error =
        one_norm(gram) + blas_roundoff(given.rank() + 2) *
                             (inner(given.extents, given.extents) + inner(extents, extents));
    return narrowed;
}

}  // namespace

PrincipalForm principal_form(const LowRankForm& given) {
    const auto [form, top, turning_error] = given.rank() <= 1 ? with_columns(given, given.W)
                                            : given.rank() <= given.size() ? turn(given)
                                                                           : narrow(given);
    const double floor = negligible * form.magnitude;
    double error = turning_error;
    std::vector<int> kept;
    for (int j = form.rank() - 1; j >= 0; --j) {
        const double most = form.extents[j] * form.extents[j];
        if (most > floor) {
            kept.push_back(j);
        } else {
            error += most;
        }
    }
    Matrix W(form.size(), static_cast<int>(kept.size()));
    for (int j = 0; j < W.columns(); ++j)
        std::ranges::copy(column_of(form.W, kept[j]), W.column(j));
    std::vector<double> a = form.a;
    if (form.linear_norm <= floor) {
        error += 2 * form.linear_norm;
        std::ranges::fill(a, 0);
    }
    // The factor covers the rounding in the error terms themselves.
    return {LowRankForm(std::move(W), std::move(a)), top, error * (1 + 0x1p-10)};
}

}  // namespace bqpgap
