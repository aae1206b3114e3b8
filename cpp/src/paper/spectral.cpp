#include "paper/spectral.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "bqpgap/bound.hpp"
#include "bqpgap/low_rank.hpp"
#include "linalg/rounding.hpp"
#include "paper/spectrum.hpp"
#include "paper/split.hpp"

namespace bqpgap {
namespace {

/// A squared distance below this share of n is rounding, and the later ones are no larger.
constexpr double zero_distance = 1e-13;

/// Proven maxima of |U_i'x|^2 for i = 1, 2, ..., as far as they are of use. Fills in the distances.
std::vector<double> nested_maxima(const Matrix& U, SpectralBounds& bounds, Control& control) {
    const int n = U.rows();
    const std::vector<double> zero(n);
    std::vector<double> maxima;
    for (int i = 1; i <= U.columns(); ++i) {
        const LowRankMaximum best =
            maximize_low_rank(first_columns(U, i), zero, Method::automatic, control);
        maxima.push_back(best.upper);
        bounds.exact = bounds.exact && best.exact;
        const double squared = n - (best.exact ? best.value : best.upper);
        if (squared <= zero_distance * n) break;
        bounds.distances[i - 1] = std::sqrt(squared);
    }
    return maxima;
}

/// ν3, cut off after as many terms as there are `maxima`.
double nested_bound(const Problem& problem, std::span<const double> multipliers,
                    std::span<const double> eigenvalues, const Matrix& U,
                    std::span<const double> maxima, Control& control) {
    const int n = problem.size(), k = static_cast<int>(maxima.size());
    const Split parts = split(problem, multipliers, eigenvalues, first_columns(U, k), control);
    double most = 0;  // Of |W'x|^2.
    double size = 0;  // Of its terms, which the rounding of W changes by a few units each.
    for (int j = 0; j < k; ++j) {
        most += (eigenvalues[j + 1] - eigenvalues[j]) * maxima[j];
        for (int i = 0; i < n; ++i) size += n * parts.W(i, j) * parts.W(i, j);
    }
    const double margin = accumulated_roundoff(k + 8) * (most + size) + parts.deficit * n;
    return add_down(parts.floor, -add_up(most, margin_of_margins * margin));
}

}  // namespace

SpectralBounds spectral_bounds(const Problem& problem, int depth, Control& control) {
    const int n = problem.size();
    Control half(control, control.remaining() / 2, control.threads());
    BoundResult theorem = bound(problem, {}, half);
    SpectralBounds bounds;
    bounds.nu1 = bounds.nu2 = bounds.nu3 = theorem.sdp_bound;
    bounds.nullity = theorem.nullity;
    bounds.distances.resize(depth);

    std::vector<double>& multipliers = theorem.multipliers;
    for (int i = 0; i < n; ++i) multipliers[i] += problem.diagonal()[i];
    const Spectrum spectrum = lowest_spectrum(problem, multipliers, theorem.factor, depth, control);
    const int reach = std::min(depth, static_cast<int>(spectrum.values().size()) - 1);
    bounds.exact = (theorem.status == Status::optimal || theorem.status == Status::bounded) &&
                   reach >= std::min(depth, n - 1);
    if (reach > 0) {
        const Matrix U = spectrum.vectors(reach);
        const std::vector<double> maxima = nested_maxima(U, bounds, control);
        const auto cut_off = [&](std::size_t terms) {
            const auto first = std::span(maxima).first(terms);
            return nested_bound(problem, multipliers, spectrum.values(), U, first, control);
        };
        bounds.nu2 = std::max(bounds.nu1, cut_off(1));
        bounds.nu3 = cut_off(maxima.size());
    }
    bounds.nu4 = std::max(theorem.bound, bounds.nu2);
    bounds.nu3 = std::max(bounds.nu3, bounds.nu4);
    return bounds;
}

}  // namespace bqpgap
