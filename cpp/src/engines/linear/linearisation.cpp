#include "engines/linear/linearisation.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "bqpgap/control.hpp"
#include "linalg/rounding.hpp"

namespace bqpgap::linear {
namespace {

Row sparse_side(const Constraint& given, double sign) {
    Row row{{}, {}, add_up(sign * given.b, given.tolerance)};
    double largest = 0;
    for (int i = 0; i < std::ssize(given.a); ++i) {
        if (given.a[i] == 0) continue;
        row.columns.push_back(i);
        row.coefficients.push_back(sign * given.a[i]);
        largest = std::max(largest, std::abs(given.a[i]));
    }
    row.scale = binary_scale(largest);
    return row;
}

}  // namespace

Linearisation::Linearisation(const Problem& problem)
    : constant(add_down(problem.constant(), -problem.uncertainty())) {
    const int n = problem.size();
    for (const Constraint& given : problem.constraints()) {
        rows.push_back(sparse_side(given, 1));
        if (given.equality) rows.push_back(sparse_side(given, -1));
    }
    given_rows = static_cast<int>(rows.size());
    for (int i = 0; i < n; ++i) {
        costs.push_back(2 * problem.linear()[i]);
        pairs.emplace_back(i, n);
    }
    for (int i = 0; i < n; ++i) {
        for (std::size_t k = 0; k < problem.neighbours(i).size(); ++k) {
            const int j = problem.neighbours(i)[k], column = static_cast<int>(costs.size());
            if (j < i) continue;
            costs.push_back(2 * problem.couplings(i)[k]);
            pairs.emplace_back(i, j);
            // (1 - t x_i)(1 - s t x_j) >= 0.
            const double s = costs.back() > 0 ? 1 : -1;
            for (const double t : {1.0, -1.0}) rows.push_back({{i, j, column}, {t, s * t, -s}, 1});
        }
    }
}

DualBound Linearisation::prove(const std::vector<double>& multipliers, const Point& fixed) const {
    std::vector<double> reduced = costs;
    double total = 0, size = 0, products = 0;
    for (const double cost : costs) size += std::abs(cost);
    for (std::size_t r = 0; r < rows.size(); ++r) {
        const double multiplier = multipliers[r];
        if (!(multiplier > 0)) continue;
        const Row& row = rows[r];
        total -= multiplier * row.side;
        size += std::abs(multiplier * row.side);
        for (std::size_t k = 0; k < row.columns.size(); ++k) {
            reduced[row.columns[k]] += multiplier * row.coefficients[k];
            size += std::abs(multiplier * row.coefficients[k]);
        }
        products += double(row.columns.size()) + 1;
    }
    for (std::size_t k = 0; k < reduced.size(); ++k)
        total += fixed[k] == 0 ? -std::abs(reduced[k]) : fixed[k] * std::exchange(reduced[k], 0);
    if (!std::isfinite(size)) return {-infinity, std::vector<double>(costs.size())};

    // Each term passes through at most this many operations, and each product may underflow. The
    // factor covers the rounding of the margin itself.
    const double operations = double(rows.size() + costs.size()) + 4;
    const double margin =
        2 * accumulated_roundoff(operations) * size + products * std::numeric_limits<double>::min();
    return {add_down(constant, add_down(total, -margin)), std::move(reduced)};
}

}  // namespace bqpgap::linear
