#include "heuristics/kernels/flip_gains.hpp"

#include <cstdint>
#include <limits>

namespace bqpgap::kernels {

template <Isa I, class Int>
void FlipGains<I, Int>::add_row(const FlipState<Int>& state, const Int* __restrict row, Int mask) {
    const int size = state.size & -flip_block;
    Int* __restrict fields = state.fields;
    for (int i = 0; i < size; ++i) fields[i] += (row[i] ^ mask) - mask;
}

template <Isa I, class Int>
int FlipGains<I, Int>::choose(const FlipState<Int>& state, Int aspiration, int salt) {
    constexpr Int lowest = std::numeric_limits<Int>::min();
    constexpr Int highest = std::numeric_limits<Int>::max();
    const int size = state.size & -flip_block;
    const Int* __restrict fields = state.fields;
    const Int* __restrict masks = state.masks;
    Int* __restrict waits = state.waits;
    Int* __restrict gains = state.gains;

    Int best = lowest;
    for (int i = 0; i < size; ++i) {
        const Int gain = (fields[i] ^ masks[i]) - masks[i];
        // Masks in place of branches, which the compiler would not vectorise.
        const Int tabu = -Int{waits[i] > 0};
        const Int barred = tabu & -Int{gain <= aspiration};
        const Int allowed = (gain & ~barred) | (lowest & barred);
        waits[i] += tabu;
        gains[i] = allowed;
        best = allowed > best ? allowed : best;
    }
    Int first = highest;
    for (Int i = 0; i < size; ++i) {
        const Int rank = (i ^ salt) | (gains[i] == best ? 0 : highest);
        first = rank < first ? rank : first;
    }
    return static_cast<int>(first ^ salt);
}

template struct FlipGains<kernel_isa, std::int32_t>;
template struct FlipGains<kernel_isa, std::int64_t>;

}  // namespace bqpgap::kernels
