// |v - d|_1 = 2 sum(max(v, d)) - sum(v) - sum(d), and the last two sums are known. So a row of a
// quarter costs one maximum and one addition, and only a quarter that stays open gets a record.
#include "paper/exclusion/kernels/boxes.hpp"

#include <utility>

namespace bqpgap::kernels {
namespace {

constexpr int lanes = kernel_isa == Isa::avx512 ? 16 : kernel_isa == Isa::avx2 ? 8 : 4;
/// The boxes that are worked on together, so that the sums of their quarters fill one vector.
constexpr int group = lanes / quarters;

using Floats = float __attribute__((vector_size(4 * lanes), may_alias));
using Quad = float __attribute__((vector_size(4 * quarters), aligned(4), may_alias));
using Flags = int __attribute__((vector_size(4 * quarters)));

const Floats* vectors(const float* data) { return reinterpret_cast<const Floats*>(data); }
Quad quad(const float* data) { return *reinterpret_cast<const Quad*>(data); }

/// Within each span of lanes, the even or the odd units of a and then those of b.
template <int Unit, int Span, int Parity, int... Lane>
Floats alternate(Floats a, Floats b, std::integer_sequence<int, Lane...> /*lanes*/) {
    constexpr auto source = [](int lane) {
        const int place = lane % (Span / 2);
        return lane - lane % Span + (2 * (place / Unit) + Parity) * Unit + place % Unit +
               (lane % Span < Span / 2 ? 0 : lanes);
    };
#ifdef __clang__
    return __builtin_shufflevector(a, b, source(Lane)...);
#else
    return __builtin_shuffle(a, b, decltype(a < b){source(Lane)...});
#endif
}

template <int Unit, int Span>
Floats fold(Floats a, Floats b) {
    constexpr std::make_integer_sequence<int, lanes> all;
    return alternate<Unit, Span, 0>(a, b, all) + alternate<Unit, Span, 1>(a, b, all);
}

/// The totals of `Boxes` * 4 vectors. For a whole group, lane i holds that of vector i.
template <int Boxes>
Floats totals(const Floats (*sums)[quarters]) {
    if constexpr (Boxes == 1) {
        return fold<1, 4>(fold<1, 4>(sums[0][0], sums[0][1]), fold<1, 4>(sums[0][2], sums[0][3]));
    } else {
        return fold<4, lanes>(totals<Boxes / 2>(sums), totals<Boxes / 2>(sums + Boxes / 2));
    }
}

/// Writes the records of one group, and returns sum(max(v, step)) for each of its quarters.
Floats sum_maxima(RecordLayout layout, const Tier& above, const int* names, const float* steps,
                  float* records) {
    const int rows = layout.rows / lanes, stride = layout.stride / lanes;
    const Floats* parent[group];
    const Floats* step[group];
    for (int b = 0; b < group; ++b) {
        parent[b] = vectors(above.records) + names[b] / quarters * stride;
        step[b] = vectors(above.steps) + names[b] % quarters * stride;
    }
    auto* const out = reinterpret_cast<Floats*>(records);
    Floats sums[group][quarters] = {};
    int i = 0;
    do {
        Floats d[quarters];
#pragma GCC unroll 4
        for (int q = 0; q < quarters; ++q) d[q] = vectors(steps)[q * stride + i];
#pragma GCC unroll 4
        for (int b = 0; b < group; ++b) {
            const Floats v = parent[b][i] - step[b][i];
            out[b * stride + i] = v;
#pragma GCC unroll 4
            for (int q = 0; q < quarters; ++q) sums[b][q] += v > d[q] ? v : d[q];
        }
    } while (++i < rows);
    do {
        for (int b = 0; b < group; ++b) out[b * stride + i] = parent[b][i] - step[b][i];
    } while (++i < stride);
    return totals<group>(sums);
}

int bits_of(Flags flags) {
#ifdef __SSE__
    return __builtin_ia32_movmskps(reinterpret_cast<Quad>(flags));
#else
    return (flags[0] & 1) | (flags[1] & 2) | (flags[2] & 4) | (flags[3] & 8);
#endif
}

/// For each set of quarters, its members and their number: a branch would be mispredicted.
constexpr struct Subsets {
    std::uint8_t members[1 << quarters][quarters] = {};
    int sizes[1 << quarters] = {};

    constexpr Subsets() {
        for (int set = 0; set < 1 << quarters; ++set)
            for (std::uint8_t q = 0; q < quarters; ++q)
                if ((set >> q & 1) != 0) members[set][sizes[set]++] = q;
    }
} subsets;

}  // namespace

template <>
int quarter_boxes<kernel_isa>(RecordLayout layout, const Tier& above, const std::uint8_t* names,
                              int count, bool central, float threshold, Tier& tier) {
    Floats maxima[largest_batch / group];
    for (int first = 0; first < count; first += group) {
        int members[group];  // A short group repeats its last box.
        for (int b = 0; b < group; ++b)
            members[b] = names[first + b < count ? first + b : count - 1];
        maxima[first / group] =
            sum_maxima(layout, above, members, tier.steps, tier.records + first * layout.stride);
    }

    const Quad growth = quad(tier.growth), offsets = quad(tier.offsets);
    const Quad slopes[] = {quad(tier.slopes[0]), quad(tier.slopes[1])};
    const int axes[] = {1 + tier.axes[0], 1 + tier.axes[1]};
    const float radius2 = tier.radius2;
    const float* tail = tier.records + layout.rows;
    int open = 0;
    for (int b = 0; b < count; ++b, tail += layout.stride) {
        const Quad norm1 = 2 * reinterpret_cast<const Quad*>(maxima)[b] + (offsets - tail[0]);
        const Quad norm2 =
            above.norms2[names[b]] + growth + slopes[0] * tail[axes[0]] + slopes[1] * tail[axes[1]];
        reinterpret_cast<Quad*>(tier.norms2)[b] = norm2;
        const Quad clearance = norm2 - radius2;
        const int set = bits_of(central ? norm1 * norm1 > threshold * clearance
                                        : 2 * norm1 - clearance > threshold);
        std::uint32_t members = 0;
        __builtin_memcpy(&members, subsets.members[set], quarters);
        members += 0x01010101U * quarters * b;
        __builtin_memcpy(tier.open + open, &members, quarters);
        open += subsets.sizes[set];
    }
    return open;
}

}  // namespace bqpgap::kernels
