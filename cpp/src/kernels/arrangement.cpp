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

Doubles load(const double* from) { return *reinterpret_cast<const Doubles*>(from); }
void store(double* to, Doubles value) { *reinterpret_cast<Doubles*>(to) = value; }
Doubles magnitude(Doubles value) { return Doubles(Mask(value) & ~Mask(-zeros)); }
Doubles sign(Doubles value) { return value > 0 ? zeros + 1 : value < 0 ? zeros - 1 : zeros; }

Mask lane_numbers() {
    Mask numbers = {};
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

double total(Doubles value) {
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
    Doubles doubts = zeros;
    for (int i = 0; i < rows; i += lanes) {
        const Doubles pivot = load(pivots.values + i);
        const Doubles old_value = load(source.values + i);
        const Doubles old_radius = load(source.radii + i);
        const Doubles value = pivot == 0 ? old_value : old_value - ratio.value * pivot;
        const Doubles error = old_radius + per_pivot * magnitude(pivot) +
                              per_radius * load(pivots.radii + i) +
                              few_roundings * magnitude(value);
        const Doubles radius = error * (1 + few_roundings) + underflow_radius;
        const Mask row = lane_numbers() + i;
        // Written so that NaN is a doubt.
        const Doubles doubt = magnitude(value) > 2 * radius ? zeros : magnitude(pivot);
        doubts = row == pivot_row ? doubts : doubts + doubt;
        store(result.values + i, row == pivot_row ? zeros : value);
        store(result.radii + i, pivot == 0 ? old_radius : radius);
    }
    return bits(doubts != 0) != 0;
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
    for (int i = 0; i < rows; i += group * lanes) {
        Mask below[group] = {}, reached[group] = {};
        for (int other = 0; other < own; ++other)
            for (int g = 0; g < group; ++g)
                below[g] = crossings.high[other] < load(crossings.low + i + g * lanes)
                               ? below[g] + 1
                               : below[g];
        for (int other = 0; other < own && !whole; ++other)
            for (int g = 0; g < group; ++g)
                reached[g] = crossings.low[other] < load(crossings.high + i + g * lanes)
                                 ? reached[g] + 1
                                 : reached[g];
        for (int g = 0; g < group; ++g) {
            const int first = i + g * lanes;
            *reinterpret_cast<Ranks*>(ranks + first) = __builtin_convertvector(below[g], Ranks);
            overlaps += lane_numbers() + first < rows ? reached[g] - below[g] : Mask{};
        }
    }
    return whole ? 0 : static_cast<int>(total(__builtin_convertvector(overlaps, Doubles)));
}

template <>
double evaluate_cells<kernel_isa>(double* values, double* scratch, const WeightedRun& given) {
    const WeightedRun run = given;  // A copy, which the stores cannot alias.
    auto* flips = reinterpret_cast<Doubles*>(scratch);
    double best = -__builtin_inf();
    for (int first = 0; first <= run.rank; first += lanes) {
        // flips[k] gathers the rows that change sign between cell k and the next.
        for (int cell = 0; cell < run.cells; ++cell) flips[cell] = zeros;
        const double* weight = run.row_weights + first;
#pragma GCC unroll 4
        for (int i = 0; i < run.rows; ++i, weight += run.stride)
            flips[run.ranks[i]] += run.start[i] * load(weight);
        Doubles moving = zeros;
        for (int cell = 0; cell < run.cells; ++cell) moving += flips[cell];

        const Mask column = lane_numbers() + first;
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
