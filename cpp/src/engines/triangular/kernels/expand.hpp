// One level of the triangular search, for many nodes at once.
//
// A node is its sum of squares so far and one bit for each fixed variable. The next entry of Lx is
// linear in those bits, so it is read from small tables, a few bits at a time. Nothing is updated
// for the levels below, which most nodes never reach.
#pragma once

#include <cstdint>

#include "kernels/dispatch.hpp"

namespace bqpgap::kernels {

/// Variables to a word: a multiple of every `table_bits`. A set bit means +1.
constexpr int word_bits = 30;
/// The most lanes of any vector. Every column of nodes has this much room past its end.
constexpr int widest_vector = 16;

/// The bits that one table covers: what one permute instruction, or the cache, takes well.
constexpr int table_bits(Isa isa) { return isa == Isa::avx512 ? 5 : isa == Isa::avx2 ? 3 : 6; }

/// A triangle whose last variable is the one being fixed. Its slack costs `penalty` in the child
/// +1 if both of the other bits differ from their `flip`, and in the child -1 if neither does.
struct LevelCut {
    std::int32_t word[2];
    std::int32_t bit[2];
    std::int32_t flip[2];
    float penalty;
};

struct Level {
    int depth;  ///< The number of variables fixed before this one.
    float diagonal;
    const float* tables;
    const LevelCut* cuts;
    int cut_count;
};

/// Nodes by columns, `stride` apart: the sums as the bits of floats, and then each word. The column
/// before the sums is for the look-ahead.
struct Nodes {
    std::int32_t* columns;
    int stride;
    int count;
};

/// Writes the children whose sum is below `radius` after those in `children`. Returns the new
/// count.
template <Isa isa>
int expand_nodes(const Level& level, Nodes parents, float radius, Nodes children);

/// Writes the sums of both children of each parent.
template <Isa isa>
void score_children(const Level& level, Nodes parents, float* plus, float* minus);

}  // namespace bqpgap::kernels
