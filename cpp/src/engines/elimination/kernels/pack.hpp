// Vectors of integers that wrap, in the width of the instruction set being compiled.
#pragma once

#include <utility>

#include "engines/elimination/kernels/blocks.hpp"

namespace bqpgap::elimination {
namespace {

template <class Unsigned, class Signed>
struct Pack {
    using Lane = Unsigned;
    using SignedLane = Signed;
    typedef Unsigned Vector __attribute__((vector_size(BQPGAP_VECTOR_BYTES), may_alias));
    typedef Signed SignedVector __attribute__((vector_size(BQPGAP_VECTOR_BYTES)));
    static constexpr int lanes = BQPGAP_VECTOR_BYTES / sizeof(Lane);
    static constexpr int lane_bits = __builtin_ctz(lanes);

    static Vector splat(Wide value) { return Vector{} + static_cast<Lane>(value); }
    /// Of the lanes as signed numbers.
    static Vector min(Vector a, Vector b) {
        const auto x = reinterpret_cast<SignedVector>(a), y = reinterpret_cast<SignedVector>(b);
        return reinterpret_cast<Vector>(x < y ? x : y);
    }
    /// All ones in the lanes whose number has this bit.
    static Vector having(int bit) {
        const Vector numbers = []<int... K>(std::integer_sequence<int, K...>) {
            return Vector{K...};
        }(std::make_integer_sequence<int, lanes>());
        return reinterpret_cast<Vector>((numbers & splat(1 << bit)) != 0);
    }
    /// Lane k takes lane k ^ Mask.
    template <int Mask>
    static Vector permute(Vector v) {
        return [v]<int... K>(std::integer_sequence<int, K...>) -> Vector {
            return __builtin_shufflevector(v, v, (K ^ Mask)...);
        }(std::make_integer_sequence<int, lanes>());
    }
};

/// No processor has lanes of 128 bits, so this vector is one number.
struct WidePack {
    using Lane = unsigned __int128;
    using SignedLane = Wide;
    using Vector = Lane;
    static constexpr int lanes = 1, lane_bits = 0;

    static Vector splat(Wide value) { return value; }
    static Vector min(Vector a, Vector b) {
        return static_cast<Wide>(a) < static_cast<Wide>(b) ? a : b;
    }
    static Vector having(int /*bit*/) { return 0; }
    template <int Mask>
    static Vector permute(Vector v) {
        return v;
    }
};

/// Calls a lambda template with the pack of this lane width.
template <class Call>
auto with_pack(int lane_bytes, Call call) {
    switch (lane_bytes) {
        case 1:
            return call.template operator()<Pack<std::uint8_t, std::int8_t>>();
        case 2:
            return call.template operator()<Pack<std::uint16_t, std::int16_t>>();
        case 4:
            return call.template operator()<Pack<std::uint32_t, std::int32_t>>();
        case 8:
            return call.template operator()<Pack<std::uint64_t, std::int64_t>>();
        default:
            return call.template operator()<WidePack>();
    }
}

/// Calls a lambda template with `bit`, which is below Count.
template <int Count, class Call>
void with_bit(int bit, Call call) {
    if constexpr (Count > 0) {
        if (bit == Count - 1) return call.template operator()<Count - 1>();
        with_bit<Count - 1>(bit, call);
    }
}

/// The next number whose bits lie within `mask`, or 0 after the last.
inline Index next_within(Index subset, Index mask) { return (subset - mask) & mask; }

}  // namespace
}  // namespace bqpgap::elimination
