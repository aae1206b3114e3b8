// Let Q be an orthonormal basis of span(V), and p the point of x0 + span(V) with Q'p = 0. The
// squared distance of x from that set is n + |p|^2 - (|Q'x|^2 + 2p'x), so an upper bound on the
// bracket is a lower bound on the distance.
#include "paper/distance.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>
#include <vector>

#include "linalg/dense.hpp"
#include "linalg/norms.hpp"
#include "linalg/rounding.hpp"
#include "linalg/span_basis.hpp"
#include "runtime/float_mode.hpp"

namespace bqpgap {
namespace {

/// Up to this, the square of x0 and its error terms do not overflow.
constexpr double largest_offset = 1e120;
/// The widest gap between the squares, relative to n and the larger, that `exact` calls rounding.
constexpr double rounding_gap_share = 1e-9;

/// How far the computed Q and p can put the squared distance of any point too high.
double squared_margin(const SpanBasis& basis, std::span<const double> p) {
    const Matrix& Q = basis.vectors();
    const double roundings = blas_roundoff(Q.rows() + 8);
    const double radius = std::sqrt(Q.rows()), farthest = radius + two_norm(p);
    const double inside =
        two_norm(multiply(Q, p, Transpose::yes)) + roundings * two_norm(Q) * two_norm(p);
    return (basis.tilt() + 2 * roundings) * farthest * farthest + inside * (3 * radius + inside);
}

Distance find_distance(const Matrix& V, std::span<const double> x0, bool rounded, Method method,
                       Control& control) {
    const int n = V.rows();
    if (x0.size() != n) throw std::invalid_argument("x0 needs one entry for each row of V");
    if (!all_finite(V) || !all_finite(x0))
        throw std::invalid_argument("V or x0 contains NaN or infinity");
    if (largest_entry(x0) > largest_offset)
        throw std::invalid_argument("the entries of x0 must be at most 1e120 in absolute value");

    const SpanBasis basis(V, rounded ? 4 * unit_roundoff : 0);
    const int rank = basis.vectors().columns();
    if (rank == n) return {.x = Point(n, 1), .exact = true, .rank = rank};
    const auto [p, p_error] = basis.offset(x0);
    LowRankMaximum maximum = maximize_low_rank(basis.vectors(), p, method, control);

    std::vector<double> difference(n);
    std::ranges::transform(maximum.x, p, difference.begin(), std::minus());
    const double value = two_norm(basis.residual(std::move(difference)));
    const double squared = n + inner(p, p) - maximum.upper - squared_margin(basis, p);
    const double lower = round_down(round_down(std::sqrt(std::max(squared, 0.0))) - p_error);
    // A long x0 or nearly dependent columns can magnify the rounding of the data without limit.
    const double gap = value * value - std::pow(std::max(lower, 0.0), 2);
    const bool is_sharp = !rounded || gap <= rounding_gap_share * (n + value * value);
    return {.value = value,
            .lower = std::clamp(lower, 0.0, value),
            .x = std::move(maximum.x),
            .exact = maximum.exact && basis.tilt() < 1 && is_sharp,
            .stopped = maximum.stopped,
            .rank = rank};
}

}  // namespace

Distance distance(const Matrix& V, std::span<const double> x0, bool rounded, Method method,
                  Control& control) {
    return with_float_mode([&] { return find_distance(V, x0, rounded, method, control); });
}

Distance distance(const Matrix& V, std::span<const double> x0, Method method, Control& control) {
    return distance(V, x0, false, method, control);
}

}  // namespace bqpgap
