#include "engines/elimination/kernels/blocks.hpp"

#include "engines/elimination/kernels/pack.hpp"

namespace bqpgap::elimination {
namespace {

/// Calls `visit(i, field)` for each vector i of the block without bit `skipped` of i, in rising
/// order. The field is `start` plus the weights of the terms whose bits are set, negated in the
/// lanes of `negated`. It comes from a table for the low bits, and a running sum for the others.
template <class P, class Visit>
void for_each_field(const Operation& operation, const BitTerm* terms, Index outer, int skipped,
                    typename P::Vector start, typename P::Vector negated, Visit visit) {
    using Vector = typename P::Vector;
    const int bits = operation.bits - P::lane_bits - (skipped < outer_shift ? 1 : 0);
    Vector weights[outer_shift];
    for (int bit = 0; bit <= bits; ++bit) weights[bit] = Vector{};
    for (int k = operation.first_term; k < operation.last_term; ++k) {
        const Vector weight = (P::splat(terms[k].value) ^ negated) - negated;
        const int bit = terms[k].bit - P::lane_bits;
        if (bit < 0)
            start += weight & P::having(terms[k].bit);
        else if (terms[k].bit < outer_shift)
            weights[bit - (bit > skipped ? 1 : 0)] = weight;
        else if ((outer >> (terms[k].bit - outer_shift) & 1) != 0)
            start += weight;
    }
    const Index above = ~Index{0} << skipped;
    const auto run = [&]<int LowBits> {
        Vector low[1 << LowBits] = {};
        Index offsets[1 << LowBits] = {};
        for (int j = 1; j < 1 << LowBits; ++j) {
            low[j] = low[j & (j - 1)] + weights[__builtin_ctz(j)];
            offsets[j] = j + (j & above);
        }
        // Counting up sets one bit and clears those below it.
        Vector cleared{}, high = start;
        for (int bit = LowBits; bit < bits; ++bit) {
            const Vector weight = weights[bit];
            weights[bit] -= cleared;
            cleared += weight;
        }
        for (Index j = 0; j < Index{1} << bits;) {
            const Index first = j + (j & above);
#pragma GCC unroll 8
            for (int k = 0; k < 1 << LowBits; ++k) visit(first + offsets[k], high + low[k]);
            j += 1 << LowBits;
            high += weights[__builtin_ctzll(j)];
        }
    };
    bits >= 3 ? run.template operator()<3>() : run.template operator()<0>();
}

/// With the vertex at 0 its edges cost the field, and at 1 the rest of their weight.
template <class P>
void minimise(const Operation& operation, const BitTerm* terms, Index outer,
              typename P::Vector* block) {
    using Vector = typename P::Vector;
    const Vector edge = P::splat(operation.new_edge), all = P::splat(operation.other_edges);
    const Vector zero{};
    const int bit = operation.position - P::lane_bits;
    if (bit < 0) {
        const Vector ones = P::having(operation.position);
        return with_bit<P::lane_bits>(operation.position, [&]<int Bit> {
            const auto exchange = [=](Index i, Vector field) {
                const Vector same = block[i] + field;
                const Vector other = P::template permute<1 << Bit>(same);
                block[i] = same + P::min(zero, other - same + edge);
            };
            for_each_field<P>(operation, terms, outer, outer_shift, all & ones, ones, exchange);
        });
    }
    Vector* const upper = block + (Index{1} << bit);
    if (operation.kind == Operation::exchange) {
        for_each_field<P>(operation, terms, outer, bit, zero, zero, [=](Index i, Vector field) {
            const Vector low = block[i] + field, rise = upper[i] + (all - field) - low;
            block[i] = low + P::min(zero, rise + edge);
            upper[i] = low + P::min(edge, rise);
        });
    } else {
        Vector* next = block;
        for_each_field<P>(operation, terms, outer, bit, zero, zero,
                          [=](Index i, Vector field) mutable {
                              const Vector low = block[i] + field;
                              *next++ = low + P::min(zero, upper[i] + (all - field) - low);
                          });
    }
}

/// Collects each distinct vector of the other table once, and adds it wherever it belongs.
template <class P>
void join(const Operation& operation, const BitTerm* terms, Index outer,
          const typename P::Lane* table, typename P::Vector* block) {
    Index flips[2 * outer_shift] = {}, lane_flips[P::lanes] = {};
    Index source = 0, shared = 0;
    for (int k = operation.first_term; k < operation.last_term; ++k) {
        const int bit = terms[k].bit;
        flips[bit] = static_cast<Index>(terms[k].value);
        if (bit < outer_shift)
            shared |= Index{1} << bit >> P::lane_bits;
        else if ((outer >> (bit - outer_shift) & 1) != 0)
            source ^= flips[bit];
    }
    Index any_lane = 0;
    for (int lane = 1; lane < P::lanes; ++lane)
        any_lane |= lane_flips[lane] = lane_flips[lane & (lane - 1)] ^ flips[__builtin_ctz(lane)];
    // Counting up within `shared` sets one bit and clears those below it.
    Index* const steps = flips + P::lane_bits;
    const int bits = operation.bits - P::lane_bits;
    for (int bit = 1; bit < bits; ++bit) steps[bit] ^= steps[bit - 1];
    const Index others = ((Index{1} << bits) - 1) & ~shared;
    for (Index i = 0;; source ^= steps[__builtin_ctzll(i)]) {
        typename P::Vector addend = P::splat(table[source]);
        if constexpr (P::lanes > 1)
            if (any_lane != 0) {
#pragma GCC unroll 64
                for (int lane = 1; lane < P::lanes; ++lane)
                    addend[lane] = table[source ^ lane_flips[lane]];
            }
        Index j = 0;
        do block[i | j] += addend;
        while ((j = next_within(j, others)) != 0);
        if ((i = next_within(i, shared)) == 0) return;
    }
}

template <class P>
void fold(int bits, int position, typename P::Vector* block) {
    const Index half = Index{1} << (bits - 1 - P::lane_bits);
    if (position < P::lane_bits) {
        const auto ones = P::having(position);
        for (Index i = 0; i < half; ++i) block[i] ^= (block[i] ^ block[half + i]) & ones;
    } else {
        const Index bit = Index{1} << (position - P::lane_bits);
        for (Index i = bit; i < half; i = (i + 1) | bit) block[i] = block[half + i];
    }
}

/// Flipping every vertex changes no cost. So where the bit is set, the entry is the one with all
/// other bits flipped.
template <class P>
void flip_half(int bits, int position, typename P::Vector* table, Index first, Index end) {
    const Index last = (Index{1} << (bits - P::lane_bits)) - 1;
    if (position < P::lane_bits) {
        const auto ones = P::having(position);
        return with_bit<P::lane_bits>(position, [&]<int Bit> {
            constexpr int others = (P::lanes - 1) ^ (1 << Bit);
            for (Index i = first; i < end && 2 * i <= last; ++i) {
                const auto a = table[i], b = table[last - i];
                table[i] = a ^ ((a ^ P::template permute<others>(b)) & ones);
                table[last - i] = b ^ ((b ^ P::template permute<others>(a)) & ones);
            }
        });
    }
    const Index bit = Index{1} << (position - P::lane_bits), others = last ^ bit;
    for (Index i = first | bit; i < end && i <= (i ^ others); i = (i + 1) | bit) {
        const auto a = table[i], b = table[i ^ others];
        table[i] = P::template permute<P::lanes - 1>(b);
        table[i ^ others] = P::template permute<P::lanes - 1>(a);
    }
}

/// Calls `visit(offset in the table, offset in the block, bytes)` for each contiguous run.
template <class Visit>
void for_each_run(Index mask, Visit visit) {
    const Index run = (mask + 1) & ~mask, starts = mask & ~(run - 1);
    Index offset = 0, done = 0;
    do {
        visit(offset, done, run);
        done += run;
    } while ((offset = next_within(offset, starts)) != 0);
}

void copy_lines(std::byte* to, const std::byte* from, Index bytes) {
    using Vector = Pack<std::uint8_t, std::int8_t>::Vector;
    for (Index k = 0; k < bytes; k += line_bytes)
        for (Index j = k; j < k + line_bytes; j += sizeof(Vector))
            *reinterpret_cast<Vector*>(to + j) = *reinterpret_cast<const Vector*>(from + j);
}

}  // namespace

template <Isa I>
Wide Blocks<I>::apply(int lane_bytes, const Operation& operation, const BitTerm* terms, Index outer,
                      const std::byte* joined, std::byte* block) {
    return with_pack(lane_bytes, [&]<class P>() -> Wide {
        using Lane = typename P::Lane;
        auto* const vectors = reinterpret_cast<typename P::Vector*>(block);
        const auto* const entries = reinterpret_cast<const Lane*>(block);
        if (operation.kind == Operation::duplicate) {
            copy_lines(block + (sizeof(Lane) << operation.bits), block,
                       sizeof(Lane) << operation.bits);
        } else if (operation.kind == Operation::join) {
            join<P>(operation, terms, outer, reinterpret_cast<const Lane*>(joined), vectors);
        } else if (operation.kind == Operation::fold) {
            fold<P>(operation.bits, operation.position, vectors);
        } else {
            const Lane before = entries[0];
            minimise<P>(operation, terms, outer, vectors);
            return static_cast<typename P::SignedLane>(entries[0] - before);
        }
        return 0;
    });
}

template <Isa I>
void Blocks<I>::repin(int lane_bytes, int bits, int position, std::byte* table, Index slice,
                      Index slice_bytes) {
    with_pack(lane_bytes, [&]<class P> {
        const Index length = slice_bytes / sizeof(typename P::Vector);
        flip_half<P>(bits, position, reinterpret_cast<typename P::Vector*>(table), slice * length,
                     (slice + 1) * length);
    });
}

template <Isa I>
void Blocks<I>::gather(const std::byte* table, Index mask, std::byte* block) {
    for_each_run(mask, [=](Index offset, Index done, Index bytes) {
        copy_lines(block + done, table + offset, bytes);
    });
}

template <Isa I>
void Blocks<I>::scatter(const std::byte* block, Index mask, std::byte* table) {
    for_each_run(mask, [=](Index offset, Index done, Index bytes) {
        copy_lines(table + offset, block + done, bytes);
    });
}

template struct Blocks<kernels::kernel_isa>;

}  // namespace bqpgap::elimination
