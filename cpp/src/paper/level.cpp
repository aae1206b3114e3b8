#include "paper/level.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "linalg/blocked_cholesky.hpp"
#include "linalg/dense.hpp"
#include "linalg/norms.hpp"
#include "linalg/rounding.hpp"
#include "linalg/tridiagonal.hpp"
#include "paper/nullity.hpp"
#include "paper/split.hpp"
#include "runtime/assert.hpp"

namespace bqpgap {
namespace {

/// The part of x that is orthogonal to the columns of U.
std::vector<double> project_off(const Matrix& U, std::vector<double> x) {
    const std::vector<double> inside = multiply(U, multiply(U, x, Transpose::yes));
    for (std::size_t i = 0; i < x.size(); ++i) x[i] -= inside[i];
    return x;
}

/// The minimiser of x'Mx + t|x|^2 + 2c'x orthogonal to U, if there is one.
std::optional<std::vector<double>> centre(const Problem& problem, const Matrix& M, const Matrix& U,
                                          double t, Control& control) {
    const int n = problem.size();
    if (!problem.has_linear()) return std::vector<double>(n);
    Matrix L = M;
    for (int i = 0; i < n; ++i) L(i, i) += t;
    if (!(t > 0) || !blocked_cholesky(L, control)) return std::nullopt;
    std::vector<double> x0 = project_off(U, problem.linear());
    cholesky_solve(L, x0);
    for (double& entry : x0) entry = -entry;
    return project_off(U, std::move(x0));
}

/// On the cube, f(x) >= floor - (|W'x|^2 + 2a'x).
struct Tangent {
    std::vector<double> a;
    double floor = 0;
};

Tangent tangent(const Problem& problem, const Split& parts, std::span<const double> x0) {
    const int n = problem.size();
    std::vector<double> a(n);
    double curvature = 0;  // x0'Mx0.
    double size = 0;       // Of all the terms in x0'Mx0 and 2a'x, in absolute value.
    double reach = 0;      // At least |x - x0|^2.
    for (int i = 0; i < n; ++i) {
        double slope = 0, slope_size = 0;
        for (int j = 0; j < n; ++j) {
            slope += parts.M(j, i) * x0[j];
            slope_size += std::abs(parts.M(j, i) * x0[j]);
        }
        a[i] = -(slope + problem.linear()[i]);
        curvature += slope * x0[i];
        size += slope_size * (2 + std::abs(x0[i])) + 2 * std::abs(problem.linear()[i]);
        reach += std::pow(1 + std::abs(x0[i]), 2);
    }
    const double margin = accumulated_roundoff(2.0 * n + 1) * size + parts.deficit * reach;
    return {std::move(a), add_down(parts.floor, -add_up(curvature, margin_of_margins * margin))};
}

/// The distance of the cube from x0 + span U, from the best point of the search.
double null_space_distance(const Matrix& U, std::span<const double> eigenvalues,
                           std::vector<double> x0, const LowRankMaximum& best) {
    const int n = U.rows(), k = U.columns();
    for (int i = 0; i < n; ++i) x0[i] -= best.x[i];
    const std::vector<double> normal = project_off(U, std::move(x0));
    if (best.exact) return two_norm(normal);
    // The search weighs the squared distance by t, but for the errors in the zero eigenvalues.
    const double t = eigenvalues[k] - std::min(eigenvalues[0], 0.0);
    const double noise = k == 0 ? 0 : n * (std::abs(eigenvalues[0]) + std::abs(eigenvalues[k - 1]));
    const double squared = inner(normal, normal) - (best.upper - best.value + noise) / t;
    return squared > 0 ? std::sqrt(squared) : 0;
}

/// What to add to every multiplier before x0 is chosen. It changes nothing on the cube.
std::vector<double> shifts(const Problem& problem, std::span<const double> eigenvalues, int level) {
    if (!problem.has_linear()) return {0};
    const double scale = eigenvalue_scale(problem);
    // This one makes S definite, and puts x0 inside the sphere around the cube.
    const auto& c = problem.linear();
    const double to_definite = std::sqrt(inner(c, c) / problem.size()) - eigenvalues[0];
    if (is_indefinite(eigenvalues[0], scale)) return {to_definite, 0};
    // At the top level M is 0, so any x0 will do, even where S as it stands has none.
    const bool is_flat = level == problem.size() - 1 && !is_indefinite(-eigenvalues[level], scale);
    return {is_flat ? to_definite : 0};
}

}  // namespace

LevelBound level_bound(const Problem& problem, std::span<const double> multipliers,
                       const Spectrum& spectrum, int level, Method method, Control& control) {
    BQPGAP_ASSERT(level >= 0 && level < spectrum.values().size());
    LevelBound result;
    result.stopped = control.should_stop();
    if (result.stopped) return result;
    const std::vector<double>& eigenvalues = spectrum.values();
    const Matrix U = spectrum.vectors(level, control);
    result.stopped = U.columns() < level;
    if (result.stopped) return result;
    const Split parts = split(problem, multipliers, eigenvalues, U, control);
    const auto is_late = [&] { return U.rows() > largest_direct_order && control.should_stop(); };

    for (const double shift : shifts(problem, eigenvalues, level)) {
        if (is_late()) break;
        const auto x0 = centre(problem, parts.M, U, eigenvalues[level] + shift, control);
        result.stopped = result.stopped || control.should_stop();
        if (!x0 || is_late()) continue;
        const auto [a, floor] = tangent(problem, parts, *x0);
        if (!std::isfinite(floor)) continue;
        Control search(control, infinity, control.threads());
        LowRankMaximum best = maximize_low_rank(parts.W, a, method, search);
        result.stopped = result.stopped || best.stopped;
        const double bound = add_down(floor, -best.upper);
        if (!(bound > result.bound)) continue;
        result.bound = bound;
        result.distance = null_space_distance(U, eigenvalues, *x0, best);
        result.x = std::move(best.x);
    }
    result.stopped = result.stopped || is_late();
    return result;
}

}  // namespace bqpgap
