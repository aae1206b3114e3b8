// With the residual (a'x - b) / 2, its square times P has Q_ij = P a_i a_j / 4 and c = -P b a / 4.
#include "presolve/hidden_row.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "bqpgap/control.hpp"
#include "linalg/rounding.hpp"
#include "model/partial.hpp"
#include "model/value_grid.hpp"
#include "presolve/tuning.hpp"

namespace bqpgap {
namespace {

/// Fits v_i v_j to the couplings, one v_i at a time. Returns the share of their squares that is
/// left.
double refit(const Problem& problem, std::vector<double>& v) {
    double left = 0, all = 0;
    for (int i = 0; i < problem.size(); ++i) {
        double product = 0, norm = 0, squares = 0;
        for (std::size_t k = 0; const int j : problem.neighbours(i)) {
            const double coupling = problem.couplings(i)[k++];
            product += coupling * v[j];
            norm += v[j] * v[j];
            squares += coupling * coupling;
        }
        v[i] = norm > 0 ? product / norm : 0;
        left += squares - product * v[i];
        all += squares;
    }
    return left / all;
}

/// Whole numbers in about the proportions of v, with the least of them as small as can be.
std::optional<std::vector<double>> whole_multiples(const std::vector<double>& v) {
    namespace tuning = presolve::tuning;
    double least = infinity;
    for (const double value : v) least = std::min(least, std::abs(value));
    for (int count = 1; least > 0 && count <= tuning::most_hidden_least_weight; ++count) {
        std::vector<double> a;
        for (const double value : v) {
            const double ratio = count * value / least;
            if (!(std::abs(ratio - std::rint(ratio)) < tuning::hidden_weight_error)) break;
            a.push_back(std::rint(ratio));
        }
        if (a.size() == v.size()) return a;
    }
    return std::nullopt;
}

double inner(const std::vector<double>& u, const std::vector<double>& v) {
    return std::inner_product(u.begin(), u.end(), v.begin(), 0.0);
}

}  // namespace

std::optional<HiddenRow> find_hidden_row(const Problem& problem) {
    namespace tuning = presolve::tuning;
    const int n = problem.size();
    if (n < tuning::least_hidden_size || n > tuning::most_filled_size ||
        problem.nonzeros() < std::size_t(n) * (n - 1))
        return std::nullopt;
    const int heaviest = heaviest_variable(problem);
    std::vector<double> v(problem.couplings(heaviest).begin(), problem.couplings(heaviest).end());
    const double largest = std::abs(std::ranges::max(v, {}, [](double q) { return std::abs(q); }));
    v.insert(v.begin() + heaviest, largest);
    for (double& value : v) value /= std::sqrt(largest);
    for (int sweep = 0; sweep < tuning::hidden_sweeps; ++sweep)
        if (const double left = refit(problem, v); sweep > 0 && !(left < tuning::hidden_remainder))
            return std::nullopt;
    const auto a = whole_multiples(v);
    if (!a) return std::nullopt;

    const double norm = inner(*a, *a), weight = 4 * std::pow(inner(*a, v) / norm, 2);
    const double side = -4 * inner(*a, problem.linear()) / (weight * norm);
    const double total = std::accumulate(a->begin(), a->end(), 0.0);
    // On the grid of the values, a penalty that was exact leaves nothing behind.
    const double step = value_grid(problem).step;
    const double unit = step > 0 ? step : unit_roundoff * binary_scale(weight);
    const HiddenRow found{{*a, total + 2 * std::rint((side - total) / 2), true},
                          unit * std::rint(weight / unit)};
    if (!std::isfinite(found.row.b) || !std::isfinite(found.weight) || !(found.weight > 0))
        return std::nullopt;
    return found;
}

}  // namespace bqpgap
