#include "presolve/compression.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "linalg/rounding.hpp"
#include "model/terms.hpp"
#include "model/value_grid.hpp"
#include "presolve/tuning.hpp"

namespace bqpgap {
namespace {

/// With a smaller unit, a product with it or a margin of a proof could underflow.
constexpr double least_unit = 0x1p-390;

/// The first denominator q of the continued fraction of value / unit that puts `value` within
/// `tolerance` of a multiple of unit / q.
double subdivision(double value, double unit, double tolerance) {
    if (std::abs(std::remainder(value, unit)) <= tolerance) return 1;
    double previous = 0, denominator = 1;
    for (double rest = std::fmod(value, unit); rest > denominator * tolerance;) {
        const double next = std::fmod(unit, rest);
        previous =
            std::exchange(denominator, std::rint((unit - next) / rest) * denominator + previous);
        unit = std::exchange(rest, next);
    }
    return denominator;
}

/// A whole fraction of the largest weight that has all of them near a multiple, or 0. Unlike the
/// remainders of Euclid's algorithm, such a fraction does not magnify the errors of the data. Any
/// unit is valid, so this needs no rigour.
double guess_unit(const Problem& problem, double off_unit, Control& control) {
    double largest = 0;
    for (int i = 0; i < problem.size(); ++i) {
        largest = std::max(largest, std::abs(problem.linear()[i]));
        for (const double coupling : problem.couplings(i))
            largest = std::max(largest, std::abs(coupling));
    }
    const double tolerance = off_unit * largest;
    double parts = 1;
    const auto fits = [&](double value) {
        parts *= subdivision(std::abs(value), largest / parts, tolerance);
        return largest / parts > presolve::tuning::unit_over_rest * tolerance;
    };
    for (int i = 0; i < problem.size(); ++i)
        if (!std::ranges::all_of(problem.couplings(i), fits) || control.should_stop()) return 0;
    return std::ranges::all_of(problem.linear(), fits) ? 2 * largest / parts : 0;
}

}  // namespace

std::optional<Compressed> Compressed::of(const Problem& given, Control& control) {
    namespace tuning = presolve::tuning;
    if (given.magnitude() == 0 || given.residuals().declared > 0 || control.should_stop())
        return std::nullopt;
    const double step = value_grid(given).step;
    if (step * tuning::most_plain_steps > given.magnitude()) return std::nullopt;
    for (const double off_unit : {tuning::rounding_off_unit, tuning::price_off_unit}) {
        double unit = guess_unit(given, off_unit, control);
        // On the grid of the data, the unit leaves what is left over on that grid too.
        if (const double grain = binary_scale(step) / 8; step > 0)
            unit = std::rint(unit / grain) * grain;
        if (unit < least_unit) continue;
        if (auto compressed = with_unit(given, unit, control)) return compressed;
    }
    return std::nullopt;
}

std::optional<Compressed> Compressed::with_unit(const Problem& given, double unit,
                                                Control& control) {
    const auto multiple = [&](const Exact& weight) { return std::rint(weight.value() / unit); };
    const auto left_over = [&](const Exact& weight) {
        return weight - Exact(unit).times(multiple(weight));
    };
    Compressed result;
    const auto measure = [&](int, int, const Exact& weight) {
        const Exact rest = left_over(weight);
        result.rest_ = add_up(result.rest_, rest.sign() < 0 ? -rest.lower() : rest.upper());
    };
    if (!for_each_term(given, measure, &control) ||
        result.rest_ * presolve::tuning::unit_over_rest > unit)
        return std::nullopt;

    // Two values of g differ by at least 2, and two of h by at most 2H.
    result.unit_ = unit;
    result.small_unit_ = result.rest_ > 0 ? std::max(2 * binary_scale(result.rest_), least_unit)
                                          : binary_scale(unit);
    result.constant_ = exact_constant(given);
    ExactBuilder builder(given.size());
    builder.constrain_as(given);
    const auto add = [&](int i, int j, const Exact& weight) {
        builder.add(i, j, left_over(weight) + result.small_unit_ * multiple(weight));
    };
    if (!for_each_term(given, add, &control)) return std::nullopt;
    result.problem_ = builder.build();
    return result;
}

double Compressed::given_bound(double bound) const {
    if (!std::isfinite(bound)) return bound;
    // f is this objective and (unit - small unit) * g more, where g is whole.
    const double least_g = std::ceil(round_down(add_down(bound, -rest_) / small_unit_));
    return (constant_ + bound + (Exact(unit_) - small_unit_).times(least_g)).lower();
}

}  // namespace bqpgap
