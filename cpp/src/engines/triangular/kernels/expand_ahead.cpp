#include "engines/triangular/kernels/expand_ahead.hpp"

#include "engines/triangular/kernels/child_sums.hpp"

namespace bqpgap::kernels {
namespace {

/// Unsigned, so that they may wrap. The products read them as signed.
using Shorts = std::uint16_t __attribute__((vector_size(BQPGAP_VECTOR_BYTES)));
using Quad = std::int32_t __attribute__((vector_size(16)));
constexpr int shorts = 2 * lanes;

// `times` is a * b / 2^15, rounded to the nearest. `weigh` sums weight * floor(t² / 2^16) in pairs.
#if BQPGAP_VECTOR_BYTES == 64
inline Shorts times(Shorts a, Shorts b) {
    return Shorts(_mm512_mulhrs_epi16(__m512i(a), __m512i(b)));
}
inline Ints weigh(Shorts t, Shorts weights) {
    return Ints(_mm512_madd_epi16(_mm512_mulhi_epi16(__m512i(t), __m512i(t)), __m512i(weights)));
}
#elif BQPGAP_VECTOR_BYTES == 32
inline Shorts times(Shorts a, Shorts b) {
    return Shorts(_mm256_mulhrs_epi16(__m256i(a), __m256i(b)));
}
inline Ints weigh(Shorts t, Shorts weights) {
    return Ints(_mm256_madd_epi16(_mm256_mulhi_epi16(__m256i(t), __m256i(t)), __m256i(weights)));
}
#else
inline Shorts high_product(Shorts a, Shorts b) {
    Shorts high{};
    for (int k = 0; k < shorts; ++k)
        high[k] = std::uint16_t(std::int16_t(a[k]) * std::int16_t(b[k]) >> 16);
    return high;
}
inline Shorts times(Shorts a, Shorts b) {
    return 2 * high_product(a, b) + (((a * b >> 14) + 1) >> 1);
}
inline Ints weigh(Shorts t, Shorts weights) {
    const Shorts squares = high_product(t, t);
    const auto low = Ints(squares * weights), high = Ints(high_product(squares, weights));
    return (low & 0xffff) + (low >> 16 & 0xffff) + ((high & 0xffff) << 16) + (high & ~0xffff);
}
#endif

inline Quad fold(Ints v) {
#if BQPGAP_VECTOR_BYTES == 64
    const auto eight = __builtin_shufflevector(v, v, 0, 1, 2, 3, 4, 5, 6, 7) +
                       __builtin_shufflevector(v, v, 8, 9, 10, 11, 12, 13, 14, 15);
#elif BQPGAP_VECTOR_BYTES == 32
    const auto eight = v;
#endif
#if BQPGAP_VECTOR_BYTES > 16
    return __builtin_shufflevector(eight, eight, 0, 1, 2, 3) +
           __builtin_shufflevector(eight, eight, 4, 5, 6, 7);
#else
    return v;
#endif
}

/// What the steps of `score` hand on, for each parent. The near child has the sign of ŷ.
struct alignas(64) Moves {
    /// The near child has δ = fraction / 2^15 + 2 turns. The fraction stands in both halves.
    std::int32_t fractions[most_ahead], turns[most_ahead];
    std::int32_t near_is_plus[most_ahead];           ///< -1 or 0.
    std::int32_t near[most_ahead], far[most_ahead];  ///< Their look-aheads.
};

template <int Words>
inline void find_moves(const Level& level, Nodes parents, Moves& moves, Children& children) {
    const float inverse = 1 / level.diagonal;
    for (int first = 0; first < parents.count; first += lanes) {
        const auto [plus, minus, entry] =
            child_sums<Words>(level, parents.columns + first, parents.stride);
        store(children.sums[0] + first, plus);
        store(children.sums[1] + first, minus);
        // ŷ is -entry / diagonal. The way from |ŷ| to 1 is split at the nearest odd number.
        const Ints is_plus = entry < 0;
        const Ints size = __builtin_convertvector(abs(entry) * (inverse * row_unit) + 0.5F, Ints);
        const Ints fraction = row_unit - (size & 0xffff), turns = size >> 16;
        const Ints inside = fraction == row_unit ? fraction - 1 : fraction;
        const Ints low = (is_plus ? inside : -inside) & 0xffff;
        store(moves.fractions + first, low | low << 16);
        store(moves.turns + first, is_plus ? -turns : turns);
        store(moves.near_is_plus + first, is_plus);
    }
}

/// The part of a move that is beyond one product. It is rare.
[[gnu::noinline]] void move_far(const Ahead& ahead, std::int16_t* row, Shorts fraction, int turns) {
    for (int j = 0; j < ahead.free; j += shorts)
        store(row + j, load<Shorts>(row + j) + load<Shorts>(ahead.up + j) * std::uint16_t(turns) +
                           times(fraction, load<Shorts>(ahead.slopes + j)) *
                               std::uint16_t(ahead.repeats - 1));
}

/// `Vectors` is the length of the rows, or 0 where it is not known at compile time.
template <int Vectors>
void move_rows(const Ahead& shared, const std::int32_t* own, const std::int32_t* vacant, int count,
               std::int16_t* entries, Moves& moves) {
    const Ahead ahead = shared;
    const int length = Vectors > 0 ? Vectors * shorts : ahead.free;
    for (int node = 0; node < count; ++node) {
        std::int16_t *near_row = entries + own[node], *far_row = entries + vacant[node];
        const auto fraction = Shorts(Ints{} + moves.fractions[node]);
        if ((moves.turns[node] | (ahead.repeats - 1)) != 0) [[unlikely]]
            move_far(shared, near_row, fraction, moves.turns[node]);
        const std::int16_t* across =
            ahead.up + (moves.near_is_plus[node] & (ahead.down - ahead.up));
        Ints near{}, far{};
#pragma GCC unroll 8
        for (int j = 0; j < length; j += shorts) {
            const Shorts weights = load<Shorts>(ahead.weights + j);
            const Shorts moved =
                load<Shorts>(near_row + j) + times(fraction, load<Shorts>(ahead.slopes + j));
            const Shorts opposite = moved + load<Shorts>(across + j);
            store(near_row + j, moved);
            store(far_row + j, opposite);
            near += weigh(moved, weights);
            far += weigh(opposite, weights);
        }
        const Quad a = fold(near), b = fold(far);
        Quad both =
            __builtin_shufflevector(a, b, 0, 4, 1, 5) + __builtin_shufflevector(a, b, 2, 6, 3, 7);
        both += __builtin_shufflevector(both, both, 2, 3, 2, 3);
        moves.near[node] = both[0];
        moves.far[node] = both[1];
    }
}

template <int Words>
inline void score(const Level& level, const Ahead& ahead, Nodes parents, Rows& rows,
                  Children& children) {
    Moves moves;
    find_moves<Words>(level, parents, moves, children);

    rows.vacancies -= parents.count;
    const std::int32_t *own = parents.columns - parents.stride,
                       *vacant = rows.vacant + rows.vacancies;
    constexpr decltype(&move_rows<0>) unrolled[] = {move_rows<0>, move_rows<1>, move_rows<2>,
                                                    move_rows<3>, move_rows<4>, move_rows<5>,
                                                    move_rows<6>, move_rows<7>, move_rows<8>};
    const int vectors = (ahead.free + shorts - 1) / shorts;
    store(moves.near + (parents.count - 1) / lanes * lanes, Ints{});
    store(moves.far + (parents.count - 1) / lanes * lanes, Ints{});
    unrolled[vectors <= 8 ? vectors : 0](ahead, own, vacant, parents.count, rows.entries, moves);

    for (int first = 0; first < parents.count; first += lanes) {
        const auto put = [&](int side, Ints is_near) {
            const Ints charge =
                is_near ? load<Ints>(moves.near + first) : load<Ints>(moves.far + first);
            store(children.bounds[side] + first,
                  load<Floats>(children.sums[side] + first) +
                      __builtin_convertvector(charge, Floats) * ahead.scale);
            store(children.rows[side] + first,
                  is_near ? load<Ints>(own + first) : load<Ints>(vacant + first));
        };
        const Ints is_plus = load<Ints>(moves.near_is_plus + first);
        put(0, is_plus);
        put(1, ~is_plus);
    }
}

template <int Words>
int expand(const Level& level, const Ahead& ahead, const Nodes parents, float limit, Rows& rows,
           const Nodes children) {
    Children scored;
    score<Words>(level, ahead, parents, rows, scored);
    std::int32_t *out = children.columns + children.count, *vacant = rows.vacant + rows.vacancies;
    for (int first = 0; first < parents.count; first += lanes) {
        const Ints is_parent = lane_numbers() < parents.count - first;
        const auto sort_out = [&](int side) {
            const Ints kept = load<Floats>(scored.bounds[side] + first) < limit;
            const Ints row = load<Ints>(scored.rows[side] + first);
            const Selection keep(is_parent & kept), drop(is_parent & ~kept);
            keep.pack(out, load<Ints>(scored.sums[side] + first));
            keep.pack(out - children.stride, row);
            drop.pack(vacant, row);
            out += keep.count();
            vacant += drop.count();
            return keep;
        };
        std::int32_t* plus = out;
        const Selection keep_plus = sort_out(0);
        std::int32_t* minus = out;
        const Selection keep_minus = sort_out(1);
        pack_words<Words>(level.depth, parents.columns + first, parents.stride, keep_plus, plus,
                          keep_minus, minus, children.stride);
    }
    rows.vacancies = static_cast<int>(vacant - rows.vacant);
    return static_cast<int>(out - children.columns);
}

}  // namespace

template <>
void score_ahead<kernel_isa>(const Level& level, const Ahead& ahead, Nodes parents, Rows& rows,
                             Children& children) {
    score<0>(level, ahead, parents, rows, children);
}

template <>
int expand_ahead<kernel_isa>(const Level& level, const Ahead& ahead, Nodes parents, float limit,
                             Rows& rows, Nodes children) {
    switch (level.depth / word_bits + 1) {
        case 1:
            return expand<1>(level, ahead, parents, limit, rows, children);
        case 2:
            return expand<2>(level, ahead, parents, limit, rows, children);
        default:
            return expand<0>(level, ahead, parents, limit, rows, children);
    }
}

}  // namespace bqpgap::kernels
