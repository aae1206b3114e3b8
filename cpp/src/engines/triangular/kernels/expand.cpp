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
    return {plus + above * above, minus + below * below};
}

template <int Words>
int expand(const Level level, const Nodes parents, float radius, const Nodes children) {
    const int last = Words > 0 ? Words : level.depth / word_bits + 1;
    const std::int32_t bit = 1 << level.depth % word_bits;
    const Ints numbers = lane_numbers();
    std::int32_t* out = children.columns + children.count;
    for (int first = 0; first < parents.count; first += lanes) {
        const std::int32_t* node = parents.columns + first;
        const auto [plus, minus] = child_sums<Words>(level, node, parents.stride);
        // No sum is negative, so a limit of 0 drops the lanes past the last parent.
        const Floats limit = numbers < parents.count - first ? Floats{} + radius : Floats{};
        const Selection keep_plus(plus, limit), keep_minus(minus, limit);
        std::int32_t* second = out + keep_plus.count();
        const auto pack = [&](int column, Ints for_plus, Ints for_minus) {
            keep_plus.pack(out + column * children.stride, for_plus);
            keep_minus.pack(second + column * children.stride, for_minus);
        };
        pack(0, bits_of(plus), bits_of(minus));
        for (int column = 1; column < last; ++column) {
            const Ints word = load<Ints>(node + column * parents.stride);
            pack(column, word, word);
        }
        const Ints word = load<Ints>(node + last * parents.stride);
        pack(last, word | bit, word);
        out = second + keep_minus.count();
    }
    return static_cast<int>(out - children.columns);
}

}  // namespace

template <>
int expand_nodes<kernel_isa>(const Level& level, Nodes parents, float radius, Nodes children) {
    switch (level.depth / word_bits + 1) {
        case 1:
            return expand<1>(level, parents, radius, children);
        case 2:
            return expand<2>(level, parents, radius, children);
        case 3:
            return expand<3>(level, parents, radius, children);
        default:
            return expand<0>(level, parents, radius, children);
    }
}

template <>
void score_children<kernel_isa>(const Level& level, Nodes parents, float* plus, float* minus) {
    for (int first = 0; first < parents.count; first += lanes) {
        const Sums sums = child_sums<0>(level, parents.columns + first, parents.stride);
        store(plus + first, sums.plus);
        store(minus + first, sums.minus);
    }
}

}  // namespace bqpgap::kernels
