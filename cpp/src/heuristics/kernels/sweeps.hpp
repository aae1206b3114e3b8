// Metropolis sweeps over the spins of a graph, to lower the sum of w_ij x_i x_j. Int is a signed
// integer of up to 32 bits. A spin is stored as a mask: 0 for 1, and -1 for -1.
//
// All of it is integer arithmetic, so every instruction set gives the same spins.
#pragma once

#include <cstddef>
#include <cstdint>

#include "kernels/dispatch.hpp"

namespace bqpgap::kernels {

/// The replicas of one spin fill a cache line.
inline constexpr int replica_bytes = 64;
/// A table is read from one of this many places, for up to `replica_bytes` entries.
inline constexpr int threshold_bits = 11;
inline constexpr int threshold_stride = (1 << threshold_bits) + replica_bytes;

/// Flipping x_i lowers the sum by twice its gain, x_i * field_i. It flips if the gain is above a
/// random entry of the table for its temperature.
template <class Int>
struct Thresholds {
    const Int* tables = nullptr;
    int hottest = 0;               ///< The last table.
    const int* warmths = nullptr;  ///< Spin i uses the table `level` + warmths[i], or the nearest.
    int level = 0;
    std::uint64_t noise = 0;  ///< The state of the random numbers.
};

struct SweepArc {
    std::int32_t head;
    std::int32_t weight;  ///< An Int, repeated to fill the word.
};

struct SweepRow {
    std::int32_t degree;
    std::int32_t total;  ///< Of its weights.
    std::int32_t run;    ///< The sizes of this many weights in a row add up to an Int.
};

template <Isa I, class Int>
struct Sweeps {
    /// Sweeps all the replicas at once. `arcs` holds one row after another.
    static void sparse(int size, const SweepRow* rows, const SweepArc* arcs, Int* masks,
                       Thresholds<Int>& thresholds);

    /// Sweeps one replica, and keeps its fields. `matrix` holds 2w, in rows of `stride` entries,
    /// which is a multiple of `replica_bytes`. Returns the number of flips.
    static int dense(int size, std::size_t stride, const Int* matrix, Int* fields, Int* masks,
                     Thresholds<Int>& thresholds);
};

}  // namespace bqpgap::kernels
