// The sums of a node's two children, which every kernel of the search starts from. For kernels
// only.
#pragma once

#include "engines/triangular/kernels/expand.hpp"
#include "kernels/lanes.hpp"

namespace bqpgap::kernels {
namespace {

constexpr int bits = table_bits(kernel_isa);
constexpr int table_size = 1 << bits;
constexpr int tables_per_word = word_bits / bits;

/// The entries of `table` at the lowest bits of each lane.
inline Floats look_up(const float* table, Ints index) {
#if BQPGAP_VECTOR_BYTES == 64
    return _mm512_permutex2var_ps(load<Floats>(table), reinterpret_cast<__m512i>(index),
                                  load<Floats>(table + lanes));
#elif BQPGAP_VECTOR_BYTES == 32
    return _mm256_permutevar8x32_ps(load<Floats>(table), reinterpret_cast<__m256i>(index));
#else
    const Ints low = index & (table_size - 1);
    return Floats{table[low[0]], table[low[1]], table[low[2]], table[low[3]]};
#endif
}

/// The first `count` tables of one word. The loop unrolls into a chain of cheap, regular exits.
inline Floats add_word(Floats sum, const float* tables, Ints word, int count) {
#pragma GCC unroll 10
    for (int table = 0; table < tables_per_word; ++table) {
        if (table == count) break;
        sum += look_up(tables + table * table_size, word >> (table * bits));
    }
    return sum;
}

struct Sums {
    Floats plus, minus;
    Floats entry;  ///< The part of the new entry of Ly that the parent gives.
};

/// The sums of the children of one vector of nodes. `Words` is the number of words that the
/// children have, or 0 where it is not known at compile time.
template <int Words>
[[gnu::always_inline]] inline Sums child_sums(const Level& level, const std::int32_t* node,
                                              int stride) {
    const std::int32_t* words = node + stride;
    const int whole_words = Words > 0 ? Words - 1 : level.depth / word_bits;
    const int last_tables = (level.depth - whole_words * word_bits + bits - 1) / bits;

    Floats entry{};
    const float* tables = level.tables;
    for (int word = 0; word < whole_words; ++word, tables += tables_per_word * table_size)
        entry += add_word(Floats{}, tables, load<Ints>(words + word * stride), tables_per_word);
    if (last_tables > 0)
        entry += add_word(Floats{}, tables, load<Ints>(words + whole_words * stride), last_tables);

    Floats plus = load<Floats>(node), minus = plus;
    for (const LevelCut* cut = level.cuts; cut != level.cuts + level.cut_count; ++cut) {
        const Ints differing =
            ((load<Ints>(words + cut->word[0] * stride) ^ cut->flip[0]) & cut->bit[0]) +
            ((load<Ints>(words + cut->word[1] * stride) ^ cut->flip[1]) & cut->bit[1]);
        plus = differing == cut->bit[0] + cut->bit[1] ? plus + cut->penalty : plus;
        minus = differing == 0 ? minus + cut->penalty : minus;
    }
    const Floats above = entry + level.diagonal, below = entry - level.diagonal;
    return {plus + above * above, minus + below * below, entry};
}

/// Packs the words of the kept children to `plus` and `minus`, which point at their sums.
template <int Words>
[[gnu::always_inline]] inline void pack_words(int depth, const std::int32_t* node, int from_stride,
                                              const Selection& keep_plus, std::int32_t* plus,
                                              const Selection& keep_minus, std::int32_t* minus,
                                              int stride) {
    const int last = Words > 0 ? Words : depth / word_bits + 1;
    for (int column = 1; column < last; ++column) {
        const Ints word = load<Ints>(node + column * from_stride);
        keep_plus.pack(plus + column * stride, word);
        keep_minus.pack(minus + column * stride, word);
    }
    const Ints word = load<Ints>(node + last * from_stride);
    keep_plus.pack(plus + last * stride, word | 1 << depth % word_bits);
    keep_minus.pack(minus + last * stride, word);
}

}  // namespace
}  // namespace bqpgap::kernels
