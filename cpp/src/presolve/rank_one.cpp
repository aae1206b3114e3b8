// With the residual (a'x - b) / 2, its square times P has Q_ij = P a_i a_j / 4 and c = -P b a / 4.
#include "presolve/rank_one.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "bqpgap/control.hpp"
#include "linalg/rounding.hpp"
#include "model/partial.hpp"
#include "model/value_grid.hpp"
#include "presolve/penalty.hpp"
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

/// Whole numbers in about the proportions of v, with the least as small as can be, and the first
/// positive.
std::optional<std::vector<double>> whole_multiples(const std::vector<double>& v) {
    namespace tuning = presolve::tuning;
    double least = infinity;
    for (const double value : v) least = std::min(least, std::abs(value));
    for (int count = 1; least > 0 && count <= tuning::most_hidden_least_weight; ++count) {
        std::vector<double> a;
        for (const double value : v) {
            const double ratio = count * value / least;
            if (!(std::abs(ratio - std::rint(ratio)) < tuning::hidden_weight_error) ||
                std::abs(ratio) > most_squared_weight)
                break;
            a.push_back(v.front() < 0 ? -std::rint(ratio) : std::rint(ratio));
        }
        if (a.size() == v.size()) return a;
    }
    return std::nullopt;
}

double inner(const std::vector<double>& u, const std::vector<double>& v) {
    return std::inner_product(u.begin(), u.end(), v.begin(), 0.0);
}

}  // namespace

std::optional<HiddenRow> fit_rank_one(const Problem& problem) {
    namespace tuning = presolve::tuning;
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
    HiddenRow found{{}, unit * std::rint(weight / unit), std::rint((side + total) / 2)};
    for (int i = 0; i < problem.size(); ++i)
        found.row.entries.push_back({i, std::int64_t((*a)[i])});
    if (!std::isfinite(found.weight) || !(found.weight > 0) ||
        !(double(found.row.least()) <= found.centre && found.centre <= double(found.row.most())))
        return std::nullopt;
    found.row.lower = found.row.upper = std::int64_t(found.centre);
    return found;
}

std::vector<double> exact_weights(const Problem& problem, const WholeRow& row, double share) {
    std::vector<double> ratios, weights;
    for (const auto [i, a] : row.entries)
        for (int j = 0; j < i; ++j)
            ratios.push_back(4 * problem.couplings(i)[j] / double(a * row.entries[j].weight));
    std::ranges::sort(ratios);
    for (auto first = std::ranges::upper_bound(ratios, 0.0); first != ratios.end();) {
        const auto end = std::upper_bound(first, ratios.end(), *first);
        if (double(end - first) >= share * double(ratios.size())) weights.push_back(*first);
        first = end;
    }
    return weights;
}

}  // namespace bqpgap
