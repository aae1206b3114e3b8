// Capacities never round. They are whole multiples of a power of two, the unit, in the narrowest
// integer that holds them, or else expansions.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <type_traits>

#include "model/exact.hpp"

namespace bqpgap::flow {

using Int128 = __int128;

/// The binary digits that a set of weights takes up.
class Digits {
public:
    void include(const Exact& weight) {
        double size = 0;
        weight.for_each_part([&](double part) {
            const auto bits = std::bit_cast<std::uint64_t>(std::abs(part));
            const int last = std::countr_zero(bits | 1ULL << 52);
            lowest_ = std::min(lowest_, static_cast<int>(bits >> 52) - 1075 + last);
            size += std::abs(part);
        });
        largest_ = std::max(largest_, size);
    }

    /// A power of two that divides every weight, if they fit any integer.
    double unit() const { return largest_ > 0 ? std::ldexp(1.0, lowest_) : 1; }

    /// The greatest number that arises is the residual of an arc plus that of its mirror image,
    /// four times a weight. One more bit is the sign, and one covers the rounding of `largest_`.
    template <class Integer>
    bool fit() const {
        return unit() >= std::numeric_limits<double>::min() &&
               largest_ < std::ldexp(unit(), 8 * sizeof(Integer) - 4);
    }

private:
    int lowest_ = std::numeric_limits<int>::max();
    double largest_ = 0;
};

template <class Integer>
bool is_positive(Integer capacity) {
    return capacity > 0;
}
inline bool is_positive(const Exact& capacity) { return capacity.sign() > 0; }

/// `weight` in units. The unit of an expansion is 1.
template <class Capacity>
Capacity in_units(const Exact& weight, double unit) {
    Capacity capacity = 0;
    weight.for_each_part([&](double part) { capacity += static_cast<Capacity>(part / unit); });
    return capacity;
}

/// Adds so many units to `total`.
template <class Integer>
void add_units(Exact& total, Integer count, double unit) {
    while (count != 0) {
        const auto part = static_cast<double>(count);
        total += part * unit;
        count -= static_cast<Integer>(part);
    }
}
inline void add_units(Exact& total, const Exact& count, double unit) { total.add(count, unit); }

/// A double that is not above so many units, of which there are none or more.
template <class Capacity>
double at_most(const Capacity& count, double unit) {
    if constexpr (std::is_same_v<Capacity, Exact>)
        return count.lower();
    else
        return static_cast<double>(count) * (1 - 0x1p-51) * unit;
}

}  // namespace bqpgap::flow
