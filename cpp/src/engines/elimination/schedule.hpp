// A bucket tree as passes over tables.
//
// Each bit of a table's index says whether one vertex is flipped relative to the pinned one. A pass
// eliminates several vertices of a chain of widest children. It takes the table a block at a time:
// a block has all the bits that the pass changes, and the outer bits, which number the blocks, are
// constants in it.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "engines/elimination/buckets.hpp"
#include "engines/elimination/tuning.hpp"

namespace bqpgap::elimination {

inline Index low_bits(int count) { return (Index{1} << count) - 1; }

/// Where the blocks lie in a table.
struct Placement {
    int bits = 0;
    Index block_mask = 0;

    /// The first entry of a block. Outer bits that the table lacks are ignored.
    Index start_of(Index outer) const;
    bool operator==(const Placement&) const = default;
};

struct Pass {
    int input = none;  ///< The pass whose table it continues. Without one it starts from zeros.
    Placement source, result;
    bool is_read = false;  ///< Whether a later pass needs the result.
    int first_operation = 0, last_operation = 0;
    int peak_bits = 0;  ///< Of a block.
    int pinned = none;
    /// The vertices at the bits of a finished block, with `none` for spare bits, and the outer
    /// ones.
    std::vector<int> inner, outer;
    /// The bit of the result whose vertex is pinned from then on, as the pinned one is next to go.
    int repin = none;
};

struct Blocking {
    std::size_t block_bytes = tuning::block_bytes;  ///< At least four lines.
    std::size_t run_bytes = tuning::run_bytes;      ///< From one line to half a block.
};

struct Schedule {
    int vertices = 0;
    int lane_bytes = 1;
    std::vector<Pass> passes;  ///< Each after those that it reads.
    std::vector<Operation> operations;
    std::vector<BitTerm> terms;
    /// The last vertex of each component. No pass eliminates it, as both of its values cost the
    /// same.
    std::vector<int> roots;

    std::span<const Operation> operations_of(const Pass& pass) const {
        return {operations.data() + pass.first_operation, operations.data() + pass.last_operation};
    }
    std::size_t bytes(int bits) const { return static_cast<std::size_t>(lane_bytes) << bits; }
    std::size_t result_bytes(int pass) const {
        return passes[pass].is_read ? bytes(passes[pass].result.bits) : 0;
    }
    /// Calls `visit` with each pass whose result this one reads.
    template <class Visit>
    void for_each_input(const Pass& pass, Visit visit) const {
        if (pass.input != none) visit(pass.input);
        for (const Operation& operation : operations_of(pass))
            if (operation.kind == Operation::join) visit(operation.subject);
    }
    /// The most that the tables take at once, if each is dropped when it has been read.
    double peak_bytes() const;
};

Schedule make_schedule(const Graph& graph, const Weights& weights, const BucketTree& tree,
                       int lane_bytes, Blocking blocking = {});

inline bool minimises(const Operation& operation) {
    return operation.kind == Operation::exchange || operation.kind == Operation::forget;
}

}  // namespace bqpgap::elimination
