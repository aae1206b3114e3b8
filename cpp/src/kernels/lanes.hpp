// Vectors of 32-bit lanes in the width of the instruction set being compiled. For kernels only.
#pragma once

#include <cstdint>

#if BQPGAP_VECTOR_BYTES > 16
#include <immintrin.h>
#endif

namespace bqpgap::kernels {
namespace {

constexpr int lanes = BQPGAP_VECTOR_BYTES / 4;

using Floats = float __attribute__((vector_size(BQPGAP_VECTOR_BYTES)));
using Ints = std::int32_t __attribute__((vector_size(BQPGAP_VECTOR_BYTES)));

template <class Vector>
inline Vector load(const void* from) {
    Vector vector;
    __builtin_memcpy(&vector, from, sizeof vector);
    return vector;
}

template <class Vector>
inline void store(void* to, Vector vector) {
    __builtin_memcpy(to, &vector, sizeof vector);
}

inline Ints bits_of(Floats v) { return reinterpret_cast<Ints>(v); }
inline Floats abs(Floats v) { return reinterpret_cast<Floats>(bits_of(v) & 0x7fffffff); }

template <class Vector>
inline Vector max(Vector a, Vector b) {
    return a > b ? a : b;
}

inline Ints lane_numbers() {
    Ints numbers{};
    for (int lane = 0; lane < lanes; ++lane) numbers[lane] = lane;
    return numbers;
}

/// Combines all lanes of `v` by halving.
template <class Vector, class Combine>
inline auto reduce(Vector v, Combine combine) {
#if BQPGAP_VECTOR_BYTES == 64
    const auto eight = combine(__builtin_shufflevector(v, v, 0, 1, 2, 3, 4, 5, 6, 7),
                               __builtin_shufflevector(v, v, 8, 9, 10, 11, 12, 13, 14, 15));
#elif BQPGAP_VECTOR_BYTES == 32
    const auto eight = v;
#endif
#if BQPGAP_VECTOR_BYTES > 16
    const auto four = combine(__builtin_shufflevector(eight, eight, 0, 1, 2, 3),
                              __builtin_shufflevector(eight, eight, 4, 5, 6, 7));
#else
    const auto four = v;
#endif
    return combine(combine(four[0], four[2]), combine(four[1], four[3]));
}

inline float sum_lanes(Floats v) {
    return reduce(v, [](auto a, auto b) { return a + b; });
}

inline int max_lane(Ints v) {
    return reduce(v, [](auto a, auto b) { return max(a, b); });
}

/// The lanes where a < b, or where a comparison held, for packing other vectors down to just those.
class Selection {
public:
#if BQPGAP_VECTOR_BYTES == 64
    Selection(Floats a, Floats b) : mask_(_mm512_cmp_ps_mask(a, b, _CMP_LT_OQ)) {}
    explicit Selection(Ints held) : mask_(_mm512_movepi32_mask(reinterpret_cast<__m512i>(held))) {}
    /// Writes the selected lanes first. A whole vector is written.
    void pack(void* to, Ints v) const {
        const auto whole = reinterpret_cast<__m512i>(v);
        store(to, _mm512_mask_compress_epi32(whole, mask_, whole));
    }
    int count() const { return __builtin_popcount(mask_); }

private:
    __mmask16 mask_;
#elif BQPGAP_VECTOR_BYTES == 32
    Selection(Floats a, Floats b) : Selection(a < b) {}
    explicit Selection(Ints held)
        : mask_(_mm256_movemask_ps(reinterpret_cast<__m256>(held))),
          order_(_mm256_cvtepu8_epi32(_mm_cvtsi64_si128(orders.bytes[mask_]))) {}
    void pack(void* to, Ints v) const {
        store(to, _mm256_permutevar8x32_epi32(reinterpret_cast<__m256i>(v), order_));
    }
    int count() const { return __builtin_popcount(mask_); }

private:
    /// For each mask, the numbers of its set bits, one a byte.
    static constexpr auto orders = [] {
        struct {
            long long bytes[256];
        } table{};
        for (int mask = 0; mask < 256; ++mask)
            for (int lane = lanes - 1; lane >= 0; --lane)
                if ((mask >> lane & 1) != 0) table.bytes[mask] = table.bytes[mask] << 8 | lane;
        return table;
    }();
    int mask_;
    __m256i order_;
#else
    Selection(Floats a, Floats b) : Selection(a < b) {}
    explicit Selection(Ints held) {
        for (int lane = 0; lane < lanes; ++lane) starts_[lane + 1] = starts_[lane] - held[lane];
    }
    void pack(void* to, Ints v) const {
        for (int lane = 0; lane < lanes; ++lane)
            store(static_cast<char*>(to) + sizeof(std::int32_t) * starts_[lane], v[lane]);
    }
    int count() const { return starts_[lanes]; }

private:
    int starts_[lanes + 1] = {};
#endif
};

}  // namespace
}  // namespace bqpgap::kernels
