// Fraction-free elimination (Bareiss): every numerator is a minor of the data, and the last pivot
// is the denominator that all entries share.
#pragma once

#include <algorithm>
#include <boost/multiprecision/cpp_int.hpp>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include "arrangement/reduced.hpp"

namespace bqpgap::arrangement {

using Integer = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                              boost::multiprecision::et_off>;
using Row = std::vector<Integer>;

struct ExactTable {
    std::vector<Row> rows;
    Integer denominator = 1;
};

/// Entries beyond 2 to this power, either way, are not worth filtering.
inline constexpr int exponent_limit = 400;
/// Two truncations to 63 bits, two conversions and one division.
inline constexpr double quotient_roundoff = 0x1p-51;

/// About the nanoseconds of one step of elimination on numbers like this one.
inline std::int64_t cost(const Integer& typical) {
    const std::int64_t words = typical.backend().size();
    return 100 + 8 * words * words;
}

/// The numerator of `entry` after a pivot, from the four corners of its rectangle.
inline Integer eliminate(const Integer& entry, const Integer& in_pivot_row,
                         const Integer& in_pivot_column, const Integer& pivot,
                         const Integer& denominator) {
    return (entry * pivot - in_pivot_row * in_pivot_column) / denominator;
}

inline Ball quotient(const Integer& numerator, const Integer& denominator) {
    if (numerator == 0) return {};
    const auto leading_bits = [](const Integer& number) {
        const Integer size = abs(number);
        const int shift = std::max(static_cast<int>(msb(size)) - 62, 0);
        return std::pair(static_cast<double>((size >> shift).convert_to<std::int64_t>()), shift);
    };
    const auto [top, top_shift] = leading_bits(numerator);
    const auto [bottom, bottom_shift] = leading_bits(denominator);
    const double sign = numerator.sign() * denominator.sign();
    if (std::abs(top_shift - bottom_shift) > exponent_limit) return {sign, infinity};
    const double size = std::ldexp(top / bottom, top_shift - bottom_shift);
    return {sign * size, size * quotient_roundoff};
}

}  // namespace bqpgap::arrangement
