// For any u and b, let E = WW' + uu' and e = a - bu. On the cube,
//
//     F(x) = trace(E) + b^2 - (u'x - b)^2 + (x'Ex - trace(E) + 2e'x).
//
// For a hyperplane E is diagonal and e = 0, so the last bracket is only a misfit to add on.
#include "paper/hyperplane.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/dense.hpp"
#include "linalg/norms.hpp"
#include "linalg/rounding.hpp"
#include "linalg/tridiagonal.hpp"
#include "paper/exclusion/subset_sum.hpp"

namespace bqpgap {
namespace {

/// As shares of the best value: the misfit that eigenvectors from a loosely solved SDP still
/// meet, and the misfit that counts as rounding.
constexpr double useful_misfit = 1e-4;
constexpr double rounding_misfit = 1e-10;

}  // namespace

UpperBound hyperplane_bound(const PrincipalForm& principal, BestPoint& best, Control& control) {
    const LowRankForm& form = principal.form;
    const int n = form.size();
    if (form.rank() < n - 1) return {};
    const Matrix gram = multiply(form.W, form.W, control, Transpose::yes);
    if (n > largest_direct_order && control.should_stop()) return {};  // It may be incomplete.
    const auto pivot =
        static_cast<int>(std::ranges::min_element(form.row_norms) - form.row_norms.begin());
    const double t = inner(column_of(form.W, 0), column_of(form.W, 0));
    const double pivot2 = t - gram(pivot, pivot);
    if (!(pivot2 > rounding_misfit * t)) return {};

    std::vector<double> u(n);
    for (int i = 0; i < n; ++i) u[i] = (i == pivot ? pivot2 : -gram(i, pivot)) / std::sqrt(pivot2);
    const double b = inner(form.a, u) / inner(u, u);
    double trace = 0, misfit = 0;
    for (int j = 0; j < n; ++j) {
        trace += gram(j, j) + u[j] * u[j];
        misfit += 2 * std::abs(form.a[j] - b * u[j]);
        for (int i = 0; i < j; ++i) misfit += 2 * std::abs(gram(i, j) + u[i] * u[j]);
    }
    if (misfit > useful_misfit * best.value()) return {};

    const SignedSum nearest = nearest_signed_sum(u, b, control);
    best.climb(nearest.x);
    const double upper = trace + (b - nearest.lower) * (b + nearest.lower) + misfit * (1 + 0x1p-10);
    const double range = one_norm(u);
    // b - lower is exact to one rounding, so only terms of the size of F are left to err.
    const double margin =
        form.rounding +
        accumulated_roundoff(n + 8) * (trace + std::abs(upper) + range * (range + 2 * std::abs(b)));
    return {upper + margin, nearest.exact && misfit <= rounding_misfit * best.value()};
}

}  // namespace bqpgap
