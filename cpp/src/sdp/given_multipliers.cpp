// With S = Q + diag(multipliers), a shift s that makes S + sI definite proves
//
//     constant - sum(multipliers) - ns - c'(S + sI)^-1 c,
//
// where the last term is the multiplier of the constant 1. The best s is found without proof, on a
// tridiagonal form of S. The proof then treats all n + 1 multipliers alike.
#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>
#include <utility>

#include "linalg/definite.hpp"
#include "linalg/rounding.hpp"
#include "sdp/dual_point.hpp"
#include "sdp/proof_budget.hpp"
#include "sdp/relaxation.hpp"

namespace bqpgap {
namespace {

/// Multipliers this many times the problem's magnitude apart prove nothing of use. They are cut off
/// there, so that nothing overflows.
constexpr double widest_spread = 0x1p60;
constexpr int krylov_limit = 1000;
constexpr double krylov_share = 0.1;

/// The tridiagonal form of the homogeneous matrix that starts from the constant 1. Its rows after
/// the first are a form of S, and c is a multiple of the first of those.
Tridiagonal form_from_constant(const SparseSymmetric& C, const std::vector<double>& y,
                               Control& control) {
    const int order = C.order();
    if (order <= largest_direct_order) {
        Matrix reversed = C.dense(y);
        std::ranges::reverse(reversed);
        return tridiagonalize(std::move(reversed));
    }
    std::vector<double> start(order);
    start.back() = 1;
    Lanczos lanczos([&](const double* x, double* image) { C.multiply(y, x, image); }, start);
    Control part(control, krylov_share * control.remaining(), 1);
    for (int k = 0; k < krylov_limit && lanczos.step() && !part.should_stop();) ++k;
    return lanczos.form();
}

struct Minimiser {
    double depth = 0;   ///< c'(S + sI)^-1 c.
    double square = 0;  ///< |(S + sI)^-1 c|², the rate at which the depth falls with s.
};

/// Eliminates the rows from the last one up. Both are infinite unless S + sI is definite.
Minimiser minimiser(const Tridiagonal& T, double shift) {
    Minimiser at;
    for (std::size_t i = T.diagonal.size() - 1; i > 0; --i) {
        const double pivot = T.diagonal[i] + shift - at.depth;
        if (!(pivot > 0)) return {infinity, infinity};
        const double ratio = T.beside[i - 1] / pivot;
        at = {T.beside[i - 1] * ratio, ratio * ratio * (1 + at.square)};
    }
    return at;
}

/// The multiplier of the constant 1 that suits the others in y, whose own entry for it is 0.
double constant_multiplier(const Problem& problem, const SparseSymmetric& C,
                           const std::vector<double>& y, Control& control) {
    const int n = problem.size();
    const Tridiagonal T = form_from_constant(C, y, control);
    // The smallest multiplier is 0, so the best shift is within the magnitude of 0.
    double low = -problem.magnitude(), high = 2 * problem.magnitude();
    if (C.order() > largest_direct_order) {
        // Steps that start from c miss the eigenvectors that are orthogonal to it. A multiplier
        // this large would leave them alone, but slow the estimate, so the constant is cut loose.
        SparseSymmetric Q = C;
        for (int i = 0; i <= n; ++i)
            for (std::size_t k = Q.starts[i]; k < Q.starts[i + 1]; ++k)
                if (i == n || Q.columns[k] == n) Q.values[k] = 0;
        std::vector<double> diagonal = y;
        diagonal[n] = y[0];
        low = -estimate_lowest(Q, diagonal, control).value;
    }
    for (int bit = 0; bit < 2 * std::numeric_limits<double>::digits; ++bit) {
        const double middle = (low + high) / 2;
        (minimiser(T, middle).square <= n ? high : low) = middle;
    }
    const double depth = minimiser(T, high).depth;
    return std::isfinite(depth) ? depth - high : 0;
}

}  // namespace

Relaxation prove_multipliers(const Problem& problem, std::span<const double> multipliers,
                             Control& control) {
    if (multipliers.size() != problem.size())
        throw std::invalid_argument("multipliers needs one entry for each variable");
    if (!std::ranges::all_of(multipliers, [](double value) { return std::isfinite(value); }))
        throw std::invalid_argument("multipliers has an entry that is NaN or infinite");

    const SparseSymmetric C = homogeneous_graph(problem);
    Relaxation result{{multipliers.begin(), multipliers.end()}, 0, {}, true};
    const auto plan = plan_proof(C, control);
    if (C.values.empty() || !plan) {
        result.bound = dual_bound(problem, dominant_multipliers(C));
        result.finished = C.values.empty() || std::isinf(control.remaining());
        return result;
    }
    // The shift is chosen afresh, so only the differences between the multipliers count.
    std::vector<double> y(C.order());
    const double smallest = std::ranges::min(multipliers);
    for (int i = 0; i < problem.size(); ++i)
        y[i] = std::min(multipliers[i] - smallest, widest_spread * problem.magnitude());
    if (problem.has_linear()) y.back() = constant_multiplier(problem, C, y, control);

    result.bound = dual_bound(problem, lift(y, lowest_eigenvalue_bound(C, y, *plan, control)));
    result.finished = C.order() <= largest_direct_order || !control.should_stop();
    return result;
}

}  // namespace bqpgap
