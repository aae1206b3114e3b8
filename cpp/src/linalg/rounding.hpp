// Directed rounding and the constants of the error bounds.
#pragma once

#include <cmath>
#include <limits>

#include "bqpgap/sum.hpp"

namespace bqpgap {

/// The relative error of one operation in round-to-nearest.
inline constexpr double unit_roundoff = 0x1p-53;
inline constexpr double float_roundoff = 0x1p-24;

/// The relative error of `operations` chained operations, in any order (Higham's gamma).
constexpr double accumulated_roundoff(double operations, double roundoff = unit_roundoff) {
    return operations * roundoff / (1 - operations * roundoff);
}

/// The same for the BLAS. Its own threads may round in any direction, which doubles each error.
/// They may also flush what underflows, which loses less than the least normal double each time.
constexpr double blas_roundoff(double operations) {
    return accumulated_roundoff(operations, 2 * unit_roundoff);
}

/// A double on the safe side of the exact result of the one operation that gave `rounded`.
inline double round_down(double rounded) {
    return std::nextafter(rounded, -std::numeric_limits<double>::infinity());
}
inline double round_up(double rounded) { return -round_down(-rounded); }

/// a + b, rounded down and up. Knuth's two-sum gives the exact error, and so its sign.
inline double add_down(double a, double b) {
    const double sum = a + b, part = sum - a;
    return (a - (sum - part)) + (b - part) < 0 ? round_down(sum) : sum;
}
inline double add_up(double a, double b) { return -add_down(-a, -b); }

/// A power of two in (magnitude / 2, magnitude], or 1 for 0. Dividing by it rounds nothing.
inline double binary_scale(double magnitude) {
    return magnitude > 0 ? std::ldexp(1.0, std::ilogb(magnitude)) : 1.0;
}

/// Adding this to a number up to `size` and subtracting it again rounds the number to a grid, on
/// which sums of up to twice that size are exact. What it rounds away is exact too (Rump, Ogita and
/// Oishi).
inline double extraction_pivot(double size) { return 6 * binary_scale(size); }

}  // namespace bqpgap
