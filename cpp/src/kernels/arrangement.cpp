#include "kernels/arrangement.hpp"

#include "kernels/dispatch.hpp"

#ifdef __AVX2__
#include <immintrin.h>
#endif

namespace bqpgap::kernels {
namespace {

constexpr int lanes = kernel_isa == Isa::avx512 ? 8 : kernel_isa == Isa::avx2 ? 4 : 2;
using Doubles = double __attribute__((vector_size(8 * lanes), may_alias));
using Mask = decltype(Doubles{} < Doubles{});
using Ranks = int __attribute__((vector_size(4 * lanes), aligned(4), may_alias));

constexpr Doubles zeros = {};
constexpr Doubles infinities = zeros + __builtin_inf();
/// Covers the few roundings of one entry, and of its radius, several times over.
constexpr double few_roundings = 0x1p-50;
/// Adding this and taking it off again rounds a small number to an integer.
constexpr double integer_shift = 0x1.8p52;
/// With a fuller bucket than this, a general sort is the safer way.
constexpr int fullest_bucket = 64;

Doubles load(const double* from) { return *reinterpret_cast<const Doubles*>(from); }
Doubles load_anywhere(const double* from) {
    Doubles value;
    __builtin_memcpy(&value, from, sizeof value);
    return value;
}
void store(double* to, Doubles value) { *reinterpret_cast<Doubles*>(to) = value; }
Doubles magnitude(Doubles value) { return Doubles(Mask(value) & ~Mask(-zeros)); }
Doubles sign(Doubles value) { return value > 0 ? zeros + 1 : value < 0 ? zeros - 1 : zeros; }

Doubles lane_numbers() {
    Doubles numbers = {};
    for (int lane = 0; lane < lanes; ++lane) numbers[lane] = lane;
    return numbers;
}

/// One bit for each lane.
unsigned bits(Mask mask) {
#if defined(__AVX512DQ__)
    return _mm512_movepi64_mask(__m512i(mask));
#elif defined(__AVX2__)
    return _mm256_movemask_pd(__m256d(mask));
#else
    return (mask[0] & 1) | (mask[1] & 2);
#endif
}

int true_lanes(Mask mask) {
#ifdef __AVX2__
    return __builtin_popcount(bits(mask));
#else
    return -static_cast<int>(mask[0] + mask[1]);
#endif
}

/// Adds 1 in the lanes that are true.
Mask tally(Mask counts, Mask hits) {
    if constexpr (kernel_isa == Isa::avx512) return hits ? counts + 1 : counts;
    return counts - hits;
}

template <class Vector>
auto total(Vector value) {
#if defined(__AVX512DQ__)
    const auto half = __builtin_shufflevector(value, value, 0, 1, 2, 3) +
                      __builtin_shufflevector(value, value, 4, 5, 6, 7);
    return (half[0] + half[2]) + (half[1] + half[3]);
#elif defined(__AVX2__)
    return (value[0] + value[2]) + (value[1] + value[3]);
#else
    return value[0] + value[1];
#endif
}

}  // namespace

template <>
bool eliminate_balls<kernel_isa>(Balls<double> result, Balls<const double> source,
                                 Balls<const double> pivots, Ball ratio, int pivot_row, int rows) {
    // |ratio * pivot - exact| <= |pivot| * ratio.radius + (|ratio| + ratio.radius) * pivot radius.
    const double size = __builtin_fabs(ratio.value);
    const double per_pivot = ratio.radius + few_roundings * size;
    const double per_radius = size + ratio.radius;
    Mask doubts = {};
    for (int i = 0; i < rows; i += lanes) {
        const Doubles pivot = load(pivots.values + i);
        const Doubles old_value = load(source.values + i);
        const Doubles old_radius = load(source.radii + i);
        const Doubles value = pivot == 0 ? old_value : old_value - ratio.value * pivot;
        const Doubles error = old_radius + per_pivot * magnitude(pivot) +
                              per_radius * load(pivots.radii + i) +
                              few_roundings * magnitude(value);
        const Doubles radius = error * (1 + few_roundings) + underflow_radius;
        // Written so that NaN is a doubt.
        const Doubles doubt = magnitude(value) > 2 * radius ? zeros : pivot;
        doubts = tally(doubts, doubt != 0);
        store(result.values + i, value);
        store(result.radii + i, pivot == 0 ? old_radius : radius);
    }
    // The pivot's own row is 0 in truth, so it is always one of the doubts if the loop reached it.
    result.values[pivot_row] = 0;
    return total(doubts) > (pivot_row < (rows + lanes - 1) / lanes * lanes ? 1 : 0);
}

template <>
void eliminate_whole<kernel_isa>(double* result, const double* source, const double* pivots,
                                 double keep, double take, int rows) {
    for (int i = 0; i < rows; i += lanes) {
        const Doubles near = keep * load(source + i) - take * load(pivots + i);
        store(result + i, (near + integer_shift) - integer_shift);
    }
}

template <>
int list_vanishing<kernel_isa>(int* list, const double* first, const double* second,
                               const double* pivots, int rows) {
    constexpr int word = 64;
    int count = 0;
    for (int base = 0; base < rows; base += word) {
        unsigned long long found = 0;
        for (int i = base; i < rows && i < base + word; i += lanes) {
            const Doubles size = magnitude(load(first + i)) + magnitude(load(second + i));
            const Doubles witness = size == 0 ? load(pivots + i) : zeros;
            found |= static_cast<unsigned long long>(bits(witness != 0)) << (i - base);
        }
        for (; found != 0; found &= found - 1) {
            list[count] = base + __builtin_ctzll(found);
            count += list[count] < rows;
        }
    }
    return count;
}

template <>
void find_crossings<kernel_isa>(Crossings result, Balls<const double> constant,
                                Balls<const double> slope, bool whole, int rows) {
    for (int i = 0; i < rows; i += lanes) {
        const Doubles offset = load(constant.values + i);
        const Doubles rate = load(slope.values + i);
        Doubles low, high;
        if (whole) {
            low = high = -offset / rate;
        } else {
            // The exact slope is at least half of `rate`, which gives the factor 2.
            const Doubles inverse = 1 / rate;
            const Doubles root = -offset * inverse;
            const Doubles residual = load(constant.radii + i) + underflow_radius +
                                     magnitude(root) * load(slope.radii + i);
            const Doubles radius = (2 + 8 * few_roundings) * residual * magnitude(inverse) +
                                   2 * few_roundings * magnitude(root) + underflow_radius;
            low = radius < infinities ? root - radius : -infinities;
            high = radius < infinities ? root + radius : infinities;
        }
        store(result.low + i, rate == 0 ? infinities : low);
        store(result.high + i, rate == 0 ? infinities : high);
        store(result.start + i, sign(rate == 0 ? offset : -rate));
    }
}

template <>
int rank_crossings<kernel_isa>(int* ranks, Crossings crossings, bool whole, int own, int rows) {
    // Several vectors at once share the loads and hide the latency of the additions.
    constexpr int group = ranked_rows / row_block;
    Mask overlaps = {};
    Doubles row = lane_numbers();
    for (int i = 0; i < rows; i += group * lanes) {
        Mask below[group] = {}, reached[group] = {};
        for (int other = 0; other < own; ++other)
            for (int g = 0; g < group; ++g)
                below[g] =
                    tally(below[g], crossings.high[other] < load(crossings.low + i + g * lanes));
        for (int other = 0; other < own && !whole; ++other)
            for (int g = 0; g < group; ++g)
                reached[g] =
                    tally(reached[g], crossings.low[other] < load(crossings.high + i + g * lanes));
        for (int g = 0; g < group; ++g) {
            const int first = i + g * lanes;
            *reinterpret_cast<Ranks*>(ranks + first) = __builtin_convertvector(below[g], Ranks);
            overlaps += (row < rows) & (reached[g] - below[g]);
            row += lanes;
        }
    }
    return whole ? 0 : static_cast<int>(total(overlaps));
}

// Quotients have heavy tails, which u / (1 + |u|) spreads about evenly. It is computed by steps
// that each keep order, so a later bucket holds only higher crossings.
template <>
int rank_in_buckets<kernel_isa>(int* ranks, Crossings crossings, Buckets buckets, int own,
                                int rows) {
    const int never = 2 * own + 1;  // The bucket of the rows that do not cross.
    const auto bucket_of = [&](Doubles root) {
        const Doubles offset = root - buckets.middle;
        const Doubles inside = own * (buckets.spread / (buckets.spread + magnitude(offset)));
        const Doubles place = offset < 0 ? inside + 0.5 : (2 * own + 0.5) - inside;
        return __builtin_convertvector(root < infinities ? place : zeros + never, Ranks);
    };
    Mask straddling = {};
    for (int i = 0; i < rows; i += lanes) {
        const Ranks bucket = bucket_of(load(crossings.low + i));
        const Ranks change = bucket ^ bucket_of(load(crossings.high + i));
        *reinterpret_cast<Ranks*>(buckets.of_row + i) = bucket;
        straddling |= (lane_numbers() + i < rows) & (__builtin_convertvector(change, Doubles) != 0);
    }
    if (bits(straddling) != 0) return -1;

    int* const starts = buckets.starts;
    __builtin_memset(starts, 0, (never + 1) * sizeof(int));
    for (int i = 0; i < own; ++i)
        if (++starts[buckets.of_row[i]] > fullest_bucket && buckets.of_row[i] != never) return -1;
    int filled = 0;
#pragma GCC unroll 4
    for (int bucket = 0; bucket <= never; ++bucket) starts[bucket] = filled += starts[bucket];
    for (int i = 0; i < own; ++i) {
        const int place = --starts[buckets.of_row[i]];
        buckets.low[place] = crossings.low[i];
        buckets.high[place] = crossings.high[i];
    }
    starts[never + 1] = 0;
    for (int i = own; i < own + lanes; ++i) buckets.low[i] = buckets.high[i] = __builtin_inf();

    Mask overlaps = {};
    for (int i = 0; i < rows; ++i) {
        const int* bucket = starts + buckets.of_row[i];
        int place = bucket[0], rank = place;
        do {
            const Mask below = load_anywhere(buckets.high + place) < crossings.low[i];
            overlaps -= (load_anywhere(buckets.low + place) < crossings.high[i]) & ~below;
            rank += true_lanes(below);
        } while ((place += lanes) < bucket[1]);
        ranks[i] = rank;
    }
    return static_cast<int>(total(overlaps));
}

template <>
void narrow_signs<kernel_isa>(std::int8_t* __restrict signs, const double* start, int rows) {
    for (long first = 0; first < rows; first += ranked_rows)
        for (long i = first; i < first + ranked_rows; ++i)
            signs[i] = static_cast<std::int8_t>(start[i]);
}

template <>
void flip_signs<kernel_isa>(std::int8_t* __restrict signs, const int* ranks, int first, int last,
                            int rows) {
    const auto flips = static_cast<unsigned>(last - first);
    for (long block = 0; block < rows; block += ranked_rows)
        for (long i = block; i < block + ranked_rows; ++i)
            signs[i] = static_cast<std::int8_t>(
                static_cast<unsigned>(ranks[i] - first) < flips ? -signs[i] : signs[i]);
}

template <>
double evaluate_cells<kernel_isa>(double* values, double* scratch, const WeightedRun& given) {
    const WeightedRun run = given;  // A copy, which the stores cannot alias.
    auto* flips = reinterpret_cast<Doubles*>(scratch);
    double best = -__builtin_inf();
    for (int first = 0; first <= run.rank; first += lanes) {
        // flips[k] gathers the rows that change sign between cell k and the next.
        for (int cell = 0; cell < run.cells; ++cell) flips[cell] = zeros;
#pragma GCC unroll 4
        for (long i = 0; i < run.rows; ++i)
            flips[run.ranks[i]] += run.start[i] * load(run.row_weights + (i * run.stride + first));
        Doubles moving = zeros;
        for (int cell = 0; cell < run.cells; ++cell) moving += flips[cell];

        const Doubles column = lane_numbers() + first;
        const double* side = run.sides;
        for (int cell = 0; cell < run.cells; ++cell) {
            Doubles sum = moving;
            for (int depth = 0; depth < run.depth; ++depth)
                sum += *side++ * load(run.class_weights + depth * run.stride + first);
            const double part = total(sum * (column == run.rank ? zeros + 2 : sum));
            values[cell] = first == 0 ? part : values[cell] + part;
            if (first + lanes > run.rank) best = values[cell] > best ? values[cell] : best;
            moving -= 2 * flips[cell];
        }
    }
    return best;
}

}  // namespace bqpgap::kernels
