#include "sdp/products.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/norms.hpp"
#include "sdp/interior_point.hpp"
#include "sdp/tuning.hpp"

namespace bqpgap {
namespace {

/// The products with two variables are one and the same on the cube.
constexpr std::size_t least_refined_support = 3;

std::size_t support(const Constraint& row) { return row.a.size() - std::ranges::count(row.a, 0.0); }

std::size_t most_rows(double step, int n) {
    return std::size_t(std::min<double>(largest_interior_order, std::sqrt(step / n)));
}

/// Many rows share out the strength between them, and gain little from more products each.
std::size_t most_refined(int n) {
    return std::min(most_rows(sdp::tuning::longest_refined_step, n), std::size_t{3} * n);
}

std::size_t refined_count(const std::vector<Constraint>& rows) {
    std::size_t count = 0;
    for (const Constraint& row : rows)
        if (!row.equality) count += support(row) < least_refined_support ? 1 : support(row);
    return count;
}

/// a'x less its least value, scaled to a length near 1.
Factor height(const Constraint& row) {
    Factor factor{row.a};
    const double scale = one_norm(row.a);
    for (double& slope : factor.slopes) slope /= scale;
    return factor;
}

}  // namespace

double products_cost(const std::vector<Constraint>& rows, int n) {
    const std::size_t refined = refined_count(rows);
    const auto m = double(refined <= most_refined(n)
                              ? refined
                              : std::min(rows.size(), most_rows(sdp::tuning::longest_step, n)));
    // About 20 steps, at 20 operations a nanosecond.
    return 12 * m * m * n + 40 * m * n * n + std::pow(n + m, 3) / 3;
}

Products::Products(const std::vector<Constraint>& inequalities, int n)
    : inequalities_(inequalities.size()) {
    const std::size_t used = std::min(inequalities_, most_rows(sdp::tuning::longest_step, n));
    const bool refine = refined_count(inequalities) <= most_refined(n);
    double fill = 0;
    for (std::size_t k = 0; k < used; ++k) {
        const Constraint& row = inequalities[k];
        if ((fill += std::pow(support(row), 2)) > sdp::tuning::largest_product_fill) {
            factors_.push_back({std::vector<double>(n), 1});
        } else if (!refine || support(row) < least_refined_support) {
            factors_.push_back(height(row));
        } else {
            for (int i = 0; i < n; ++i) {
                if (row.a[i] == 0) continue;
                factors_.push_back({std::vector<double>(n)});
                factors_.back().slopes[i] = std::copysign(0.5, row.a[i]);
            }
        }
        owners_.resize(factors_.size(), k);
    }

    const int m = static_cast<int>(factors_.size());
    rows_ = {Matrix(n + 1, m), Matrix(n + 1, m)};
    for (int k = 0; k < m; ++k) {
        std::ranges::copy(inequalities[owners_[k]].a, rows_.P.column(k));
        rows_.P(n, k) = -inequalities[owners_[k]].b;
        std::ranges::copy(factors_[k].slopes, rows_.R.column(k));
        rows_.R(n, k) = one_norm(factors_[k].slopes) + factors_[k].constant;
    }
}

std::vector<Factor> Products::combine(std::span<const double> weights, double least,
                                      double most) const {
    std::vector<Factor> sums(inequalities_);
    for (std::size_t k = 0; k < factors_.size(); ++k) {
        if (!(weights[k] > least)) continue;
        const double weight = std::min(weights[k], most);
        Factor& sum = sums[owners_[k]];
        sum.slopes.resize(factors_[k].slopes.size());
        for (std::size_t i = 0; i < sum.slopes.size(); ++i)
            sum.slopes[i] += weight * factors_[k].slopes[i];
        sum.constant += weight * factors_[k].constant;
    }
    return sums;
}

}  // namespace bqpgap
