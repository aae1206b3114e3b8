#include "presolve/scaling.hpp"

#include <cmath>

#include "linalg/rounding.hpp"
#include "model/offset.hpp"
#include "model/terms.hpp"

namespace bqpgap {
namespace {

/// Below this magnitude the squares in the error margins of a proof could underflow.
constexpr double least_plain_magnitude = 0x1p-400;
constexpr double tiny_scale = 0x1p700;

}  // namespace

Scaled::Scaled(const Problem& given, Control& control)
    : problem_(given), faithful_(given.residuals().declared == 0) {
    const Residuals& residuals = given.residuals();
    if (residuals.denominator > 0 && multiply(given, residuals.denominator, true, control)) {
        faithful_ = true;
    } else if (given.magnitude() < least_plain_magnitude && !is_constant(given)) {
        multiply(given, tiny_scale, false, control);
    } else if (has_large_offset(given)) {
        offset_ = exact_constant(given);
        problem_ = ExactBuilder::without_constant(given);
    }
}

bool Scaled::multiply(const Problem& given, double scale, bool round, Control& control) {
    ExactBuilder builder(given.size());
    builder.constrain_as(given);
    double moved = 0;
    const auto add = [&](int i, int j, const Exact& weight) {
        const Exact product = weight.times(scale),
                    kept = round ? nearest_integer(product) : product;
        builder.add(i, j, kept);
        const Exact change = product - kept;
        if (change.sign() != 0) moved = add_up(moved, 2 * std::abs(change.value()));
    };
    if (!for_each_term(given, add, &control)) return false;
    problem_ = builder.build();
    scale_ = scale;
    offset_ = exact_constant(given);
    error_ = add_up(given.residuals().declared, moved > 0 ? round_up(moved / scale) : 0);
    return true;
}

double Scaled::scaled_bound(double given) const {
    if (!std::isfinite(given)) return given;
    const double lowest = (Exact(given) - offset_ - error_).lower(), product = lowest * scale_;
    return std::fma(lowest, scale_, -product) < 0 ? round_down(product) : product;
}

double Scaled::given_bound(double bound) const {
    if (!std::isfinite(bound)) return bound;
    double quotient = bound / scale_;
    if (std::fma(quotient, scale_, -bound) > 0) quotient = round_down(quotient);
    return (offset_ + quotient - error_).lower();
}

}  // namespace bqpgap
