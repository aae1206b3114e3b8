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

/// A double on the safe side of the exact result of the one operation that gave `rounded`.
inline double round_down(double rounded) {
    return std::nextafter(rounded, -std::numeric_limits<double>::infinity());
}
inline double round_up(double rounded) { return -round_down(-rounded); }

/// A double on the safe side of a + b, and equal to it when that is exact.
inline double add_down(double a, double b) {
    if (!std::isfinite(a + b)) return a + b;
    Sum sum;
    (sum += a) += b;
    return sum.error() == 0 ? a + b : round_down(a + b);
}
inline double add_up(double a, double b) { return -add_down(-a, -b); }

/// A power of two in (magnitude / 2, magnitude], or 1 for 0. Dividing by it rounds nothing.
inline double binary_scale(double magnitude) {
    return magnitude > 0 ? std::ldexp(1.0, std::ilogb(magnitude)) : 1.0;
}

}  // namespace bqpgap
