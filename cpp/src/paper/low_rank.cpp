#include "bqpgap/low_rank.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>
#include <utility>

#include "linalg/norms.hpp"
#include "linalg/rounding.hpp"
#include "paper/low_rank_methods.hpp"
#include "runtime/assert.hpp"
#include "runtime/float_mode.hpp"

namespace bqpgap {
namespace {

/// F(x) to a few roundings of its terms.
double accurate_value(const LowRankForm& form, const Point& x) {
    const auto signed_sum = [&](std::span<const double> terms) {
        Sum sum;
        for (int i = 0; i < form.size(); ++i) sum += x[i] * terms[i];
        return sum.value();
    };
    Sum total;
    total += 2 * signed_sum(form.a);
    for (int j = 0; j < form.rank(); ++j) total += std::pow(signed_sum(column_of(form.W, j)), 2);
    return total.value();
}

/// F / 4^exponent.
LowRankForm scaled_form(Matrix W, std::vector<double> a, int exponent) {
    for (double& entry : W) entry = std::ldexp(entry, -exponent);
    for (double& entry : a) entry = std::ldexp(entry, -2 * exponent);
    return {std::move(W), std::move(a)};
}

LowRankMaximum find_maximum(const Matrix& W, std::span<const double> a, Method method,
                            Control& control) {
    if (a.size() != W.rows()) throw std::invalid_argument("a needs one entry for each row of W");
    if (!all_finite(W) || !all_finite(a))
        throw std::invalid_argument("W or a contains NaN or infinity");
    const double size = std::max(largest_entry(W), std::sqrt(largest_entry(a)));
    if (size == 0) return {.x = Point(W.rows(), 1), .exact = true};

    const int exponent = std::ilogb(size);
    const LowRankForm given = scaled_form(W, {a.begin(), a.end()}, exponent);
    if (!std::isfinite(std::ldexp(2 * given.magnitude, 2 * exponent)))
        throw std::invalid_argument("W and a are so large that the maximum overflows; scale them");
    const PrincipalForm principal = principal_form(given);
    BestPoint best(principal.form);
    const UpperBound bound = find_upper_bound(principal, method, best, control);

    LowRankMaximum result{.x = best.point(), .exact = bound.finished};
    result.value = std::ldexp(accurate_value(given, result.x), 2 * exponent);
    result.upper = round_up(std::ldexp(add_up(bound.upper, principal.error), 2 * exponent));
    BQPGAP_ASSERT(bound.upper >= best.value() - 2 * principal.form.rounding);
    result.upper = std::max(result.upper, result.value);
    result.stopped = !result.exact && control.should_stop();
    return result;
}

}  // namespace

LowRankMaximum maximize_low_rank(const Matrix& W, std::span<const double> a, Method method,
                                 Control& control) {
    return with_float_mode([&] { return find_maximum(W, a, method, control); });
}

}  // namespace bqpgap
