#include "sdp/penalised_objective.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "linalg/rounding.hpp"
#include "runtime/assert.hpp"
#include "runtime/stop_poller.hpp"
#include "sdp/tuning.hpp"

namespace bqpgap {
namespace {

/// A smaller term goes into the uncertainty instead, so that nothing underflows.
constexpr double negligible_term = 1e-105;

/// The rounded product. Its error is added to `error`.
double product(double a, double b, Sum& error) {
    const double rounded = a * b;
    if (std::abs(rounded) < negligible_term) {
        if (b != 0) error += 2 * negligible_term;
        return 0;
    }
    error += std::abs(std::fma(a, b, -rounded));
    return rounded;
}

}  // namespace

PenalisedObjective::PenalisedObjective(const Problem& problem)
    : problem_(problem), affine_(problem.size()) {
    for (int i = 0; i < problem.size(); ++i) affine_.add_linear(i, 2 * problem.linear()[i]);
    affine_.add_constant(problem.constant());
    affine_.add_uncertainty(problem.uncertainty());
}

PenalisedObjective::Sparse PenalisedObjective::nonzeros(const std::vector<double>& values,
                                                        double scale) {
    Sparse entries;
    for (int i = 0; i < std::ssize(values); ++i)
        if (values[i] != 0) entries.push_back({i, scale * values[i]});
    return entries;
}

void PenalisedObjective::add_square(const Constraint& row, double weight) {
    BQPGAP_ASSERT(row.equality && weight == binary_scale(weight));
    // Only the products of two entries round.
    products_.push_back({nonzeros(row.a, 2 * weight), nonzeros(row.a)});
    for (const auto [i, a] : products_.back().right) {
        affine_.add_linear(i, product(-2 * weight * a, row.b, error_));
        affine_.add_constant(product(weight * a, a, error_));
    }
    affine_.add_constant(product(weight * row.b, row.b, error_));
    allow(weight * row.tolerance, row.tolerance);
}

void PenalisedObjective::add_product(const Constraint& row, const Factor& factor) {
    BQPGAP_ASSERT(factor.constant >= 0);
    // Rounding the mean up leaves a factor that is not negative.
    double mean = factor.constant;
    for (const double slope : factor.slopes) mean = add_up(mean, std::abs(slope));
    if (mean == 0) return;
    const Sparse support = nonzeros(row.a), slopes = nonzeros(factor.slopes);
    for (const auto [i, a] : support) affine_.add_linear(i, product(a, mean, error_));
    for (const auto [j, slope] : slopes) {
        affine_.add_constant(product(slope, row.a[j], error_));
        affine_.add_linear(j, product(-row.b, slope, error_));
    }
    if (!slopes.empty()) {
        products_.push_back({support, slopes});
        products_.push_back({slopes, support});
    }
    affine_.add_constant(product(-row.b, mean, error_));
    allow(slopes.empty() ? mean : 2 * mean, row.tolerance);
}

void PenalisedObjective::allow(double a, double b) {
    const double term = product(a, b, error_);
    error_ += term;
    changed_ = true;
}

void PenalisedObjective::add_couplings(ProblemBuilder& builder, Sum& error,
                                       Control& control) const {
    StopPoller poller(control);
    std::vector<Sum> sums(problem_.size());
    std::vector<int> last_row(problem_.size(), -1), columns;
    std::vector<std::size_t> cursors(products_.size());
    for (int i = 0; i < problem_.size(); ++i) {
        std::int64_t terms = 0;
        const auto add = [&](int j, double term) {
            if (std::exchange(last_row[j], i) != i) columns.push_back(j);
            sums[j] += term;
            ++terms;
        };
        for (std::size_t k = 0; const int j : problem_.neighbours(i))
            if (const double coupling = problem_.couplings(i)[k++]; j < i) add(j, 2 * coupling);
        for (std::size_t p = 0; p < products_.size(); ++p) {
            const auto& [left, right] = products_[p];
            if (cursors[p] == left.size() || left[cursors[p]].variable != i) continue;
            const double factor = left[cursors[p]++].value;
            for (std::size_t k = 0; k < right.size() && right[k].variable < i; ++k)
                add(right[k].variable, product(factor, right[k].value, error));
        }
        for (const int j : columns) {
            builder.add_quadratic(i, j, sums[j].value());
            error += std::exchange(sums[j], {}).error();
        }
        columns.clear();
        if (problem_.size() > sdp::tuning::largest_unpolled_size)
            poller.spend(20 * terms + std::ssize(products_));
    }
}

Problem PenalisedObjective::build(Control& control) const {
    auto terms = static_cast<double>(problem_.nonzeros());
    for (const auto& [left, right] : products_)
        terms += static_cast<double>(left.size() * right.size());
    const double seconds =
        sdp::tuning::build_seconds * std::min(terms, std::pow(problem_.size(), 2)) / 2;
    const auto has_time = [&] {
        return seconds <= sdp::tuning::negligible_build ||
               (seconds <= control.remaining() && !control.should_stop());
    };
    if (!changed_ || !has_time()) return problem_.without_constraints();

    ProblemBuilder builder = affine_;
    Sum error = error_;
    if (!unless_stopped([&] { add_couplings(builder, error, control); }) || !has_time())
        return problem_.without_constraints();
    builder.add_uncertainty(add_up(error.value(), error.error()));
    return builder.build();
}

}  // namespace bqpgap
