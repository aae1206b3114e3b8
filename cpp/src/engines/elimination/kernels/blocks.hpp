// The operations of variable elimination on one block of a table.
//
// An entry is kept modulo 2^(8 * lane_bytes), as the path metrics of a Viterbi decoder are. Only
// two entries that differ in the eliminated vertex are ever compared, and they differ by at most
// the weight of its edges. If a signed lane holds that, the wrapped difference is the true one.
#pragma once

#include <cstddef>
#include <cstdint>

#include "kernels/dispatch.hpp"

namespace bqpgap::elimination {

using Wide = __int128;
/// Of an entry. Where a whole table is meant, the number of the block starts at `outer_shift`.
using Index = std::uint64_t;
inline constexpr int outer_shift = 32;
/// No table or block is smaller than the widest vector.
inline constexpr int line_bytes = 64;

/// What one bit of an Index brings: the weight of an edge, or a mask to flip in another index.
struct BitTerm {
    Wide value;
    int bit;
};

struct Operation {
    enum Kind {
        duplicate,  ///< Adds a top bit that no entry depends on.
        join,       ///< Adds the entries of another table.
        exchange,   ///< Minimises over the vertex at `position`, and puts a new one there.
        forget,     ///< Minimises over it, and removes the bit, which is beyond a line.
        fold,       ///< Moves the top bit to `position`, within a line, which no entry depends on.
    };
    Kind kind;
    int bits;  ///< Of the block before it.
    int position = 0;
    int subject = 0;  ///< The vertex that is eliminated, or the pass whose table is joined.
    int first_term = 0, last_term = 0;
    Wide new_edge = 0;     ///< The weight of the edge to the new vertex.
    Wide other_edges = 0;  ///< The sum of those to the pinned vertex and to the terms.
};

template <Isa I>
struct Blocks {
    /// Returns by how much a minimisation changed entry 0. `joined` is read only by a join.
    static Wide apply(int lane_bytes, const Operation& operation, const BitTerm* terms, Index outer,
                      const std::byte* joined, std::byte* block);
    /// Swaps the roles of the pinned vertex and the one at `position`, in a table. That
    /// exchanges pairs of entries, and this does the pairs that start in one slice, whose length is
    /// a power of two.
    static void repin(int lane_bytes, int bits, int position, std::byte* table, Index slice,
                      Index slice_bytes);
    /// Copies between a block and the bytes of a table whose offsets lie within `mask`.
    static void gather(const std::byte* table, Index mask, std::byte* block);
    static void scatter(const std::byte* block, Index mask, std::byte* table);
};

}  // namespace bqpgap::elimination
