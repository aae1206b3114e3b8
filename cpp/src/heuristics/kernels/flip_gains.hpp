// The two loops of tabu search on a dense problem. Int is std::int32_t or std::int64_t.
#pragma once

#include "kernels/dispatch.hpp"

namespace bqpgap::kernels {

/// Arrays are padded to a multiple of this, so that no loop has a scalar tail.
inline constexpr int flip_block = 16;

template <class Int>
struct FlipState {
    int size = 0;
    Int* fields = nullptr;
    Int* masks = nullptr;  ///< 0 where x_i = 1 and -1 where x_i = -1.
    Int* waits = nullptr;  ///< The number of moves for which each variable stays tabu.
    Int* gains = nullptr;  ///< Scratch.
};

template <Isa I, class Int>
struct FlipGains {
    /// Adds `row` to the fields if `mask` is 0, and subtracts it if `mask` is -1.
    static void add_row(const FlipState<Int>& state, const Int* row, Int mask);

    /// The i with the largest gain x_i * field_i among those that are not tabu or gain more than
    /// `aspiration`. Ties go to the least i ^ salt, for a salt >= 0. Counts the waits down.
    static int choose(const FlipState<Int>& state, Int aspiration, int salt);
};

}  // namespace bqpgap::kernels
