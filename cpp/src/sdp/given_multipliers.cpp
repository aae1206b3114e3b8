// With S = Q + diag(multipliers), a shift s that makes S + sI definite proves
//
//     constant - sum(multipliers) - ns - c'(S + sI)^-1 c,
//
// where the last term is the multiplier of the constant 1. The best s is found without proof, on a
// tridiagonal form of S. The proof then treats all n + 1 multipliers alike.
#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "linalg/definite.hpp"
#include "linalg/rounding.hpp"
#include "sdp/dual_point.hpp"
#include "sdp/proof_budget.hpp"
#include "sdp/relaxation.hpp"
#include "sdp/tuning.hpp"

namespace bqpgap {
namespace {

/// Multipliers this many times the problem's magnitude apart prove nothing of use. They are cut off
/// there, so that nothing overflows.
constexpr double widest_spread = 0x1p60;

/// A tridiagonal form of [0 c'; c S]. Its rows after the first are a form of S, and c is a multiple
/// of the first of those.
struct BorderedForm {
    Tridiagonal T;
    double least_shift = -infinity;  ///< What eigenvalues of S that T lacks ask for.
};

BorderedForm direct_form(const SparseSymmetric& C, const std::vector<double>& y) {
    Matrix reversed = C.dense(y);
    std::ranges::reverse(reversed);
    return {tridiagonalize(std::move(reversed))};
}

/// Steps that start from c miss the eigenvectors that are orthogonal to it, as the lowest ones are
/// at the optimal multipliers. So the smallest eigenvalue has an estimate of its own.
BorderedForm krylov_form(const Problem& problem, const std::vector<double>& y, Control& control) {
    const SparseSymmetric Q = coupling_graph(problem);
    if (control.should_stop()) return {{{0}, {}}};
    const std::span diagonal(y.data(), problem.size());
    const std::vector<double>& c = problem.linear();
    Lanczos lanczos([&](const double* x, double* image) { Q.multiply(diagonal, x, image); }, c);
    Control part(control, sdp::tuning::krylov_share * control.remaining(), 1);
    for (int k = 0; k < sdp::tuning::krylov_limit && lanczos.step() && !part.should_stop();) ++k;

    Tridiagonal T = lanczos.form();
    T.diagonal.insert(T.diagonal.begin(), 0);
    T.beside.insert(T.beside.begin(),
                    std::sqrt(std::inner_product(c.begin(), c.end(), c.begin(), 0.0)));
    return {std::move(T), -estimate_lowest(Q, diagonal, control).value};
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
    const auto [T, least_shift] =
        C.order() <= largest_direct_order ? direct_form(C, y) : krylov_form(problem, y, control);
    // The smallest multiplier is 0, so the best shift is not much further from 0 than the
    // magnitude.
    double low = std::max(least_shift, -problem.magnitude()), high = 2 * problem.magnitude();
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

    Relaxation result{{multipliers.begin(), multipliers.end()}, 0, {}, true};
    const SparseSymmetric C = homogeneous_graph(problem, control).value_or(SparseSymmetric());
    const auto plan = plan_proof(C, 1e9 * std::max(control.remaining(), 0.0), control).elimination;
    if (C.values.empty() || !plan) {
        result.bound = dual_bound(problem, dominant_multipliers(problem));
        result.finished =
            problem.magnitude() == 0 || (std::isinf(control.remaining()) && !control.should_stop());
        return result;
    }
    // The shift is chosen afresh, so only the differences between the multipliers count.
    std::vector<double> y(C.order());
    const double smallest = std::ranges::min(multipliers);
    for (int i = 0; i < problem.size(); ++i)
        y[i] = std::min(multipliers[i] - smallest, widest_spread * problem.magnitude());
    const bool has_time = C.order() <= largest_direct_order || !control.should_stop();
    if (problem.has_linear() && has_time) y.back() = constant_multiplier(problem, C, y, control);

    result.bound = dual_bound(problem, lift(y, lowest_eigenvalue_bound(C, y, *plan, control)));
    result.finished = C.order() <= largest_direct_order || !control.should_stop();
    return result;
}

}  // namespace bqpgap
