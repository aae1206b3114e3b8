#include "kernels/unit_vectors.hpp"

#include "kernels/lanes.hpp"

namespace bqpgap::kernels {
namespace {

/// Independent sums that keep both multiply-add units busy.
constexpr int accumulators = 8;

/// Turns a row against its `gradient`, which is used up, and returns its multiplier.
template <int Rank>
[[gnu::always_inline]] inline float turn(float* row, Floats* gradient, float momentum,
                                         const float* cap) {
    constexpr int parts = Rank / lanes;
    Floats squares{};
    for (int k = 0; k < parts; ++k) squares += gradient[k] * gradient[k];
    const float length = __builtin_sqrtf(sum_lanes(squares));
    if (length < 1e-15F) return length;  // Nothing pulls on this row, and its square may underflow.
    const bool capped = cap != nullptr && length > *cap;
    const float multiplier = capped ? *cap : length;
    float scale = -1 / multiplier;
    if (momentum > 0 && !capped) {
        const float pull_back = momentum / (1 + momentum);
        squares = Floats{};
        for (int k = 0; k < parts; ++k) {
            gradient[k] = gradient[k] * scale - load<Floats>(row + k * lanes) * pull_back;
            squares += gradient[k] * gradient[k];
        }
        scale = 1 / __builtin_sqrtf(sum_lanes(squares));
    }
    for (int k = 0; k < parts; ++k) store(row + k * lanes, gradient[k] * scale);
    return multiplier;
}

template <int Rank>
void sweep(const float* C, const UnitVectors V, float momentum, float* multipliers,
           const float* caps) {
    constexpr int parts = Rank / lanes;
    constexpr int together = accumulators / parts;
    for (int i = 0; i < V.n; ++i, C += V.padded) {
        Floats sums[accumulators] = {};
        for (int j = 0; j < V.n; j += together) {
#pragma GCC unroll 8
            for (int k = 0; k < accumulators; ++k)
                sums[k] += C[j + k / parts] * load<Floats>(V.rows + j * Rank + k * lanes);
        }
#pragma GCC unroll 8
        for (int k = accumulators - 1; k >= parts; --k) sums[k - parts] += sums[k];
        multipliers[i] =
            turn<Rank>(V.rows + i * Rank, sums, momentum, caps != nullptr ? caps + i : caps);
    }
}

/// A wide V leaves the cache, so each pass over it serves four rows. Their gradients then follow
/// the turns of the rows before them.
void sweep_wide(const float* C, const UnitVectors V, float momentum, float* multipliers,
                const float* caps) {
    constexpr int block = 4, tile = 3, parts = wide_rank / lanes;
    for (int first = 0; first < V.n; first += block, C += block * V.padded) {
        Floats gradients[block][parts];
        for (int part = 0; part < parts; part += tile) {
            Floats sums[block][tile] = {};
            for (int j = 0; j < V.n; ++j)
                for (int r = 0; r < block; ++r)
                    for (int k = 0; k < tile; ++k)
                        sums[r][k] += C[r * V.padded + j] *
                                      load<Floats>(V.rows + j * wide_rank + (part + k) * lanes);
            for (int r = 0; r < block; ++r)
                for (int k = 0; k < tile; ++k) gradients[r][part + k] = sums[r][k];
        }
        for (int r = 0, i = first; r < block && i < V.n; ++r, ++i) {
            float* row = V.rows + i * wide_rank;
            const auto pass_on = [&](float sign) {
                for (int later = r + 1; later < block; ++later)
                    for (int k = 0; k < parts; ++k)
                        gradients[later][k] +=
                            sign * C[later * V.padded + i] * load<Floats>(row + k * lanes);
            };
            pass_on(-1);
            multipliers[i] =
                turn<wide_rank>(row, gradients[r], momentum, caps != nullptr ? caps + i : caps);
            pass_on(1);
        }
    }
}

template <int Rank>
void gram(const UnitVectors V, float* X) {
    for (int first = 0; first < V.padded; first += lanes) {
        Floats columns[Rank];
        for (int lane = 0; lane < lanes; ++lane)
            for (int k = 0; k < Rank; ++k) columns[k][lane] = V.rows[(first + lane) * Rank + k];
        const int rows = (first / padding + 1) * padding;
        constexpr int together = Rank == wide_rank ? accumulators : 4;
        for (int i = 0; i < rows; i += together) {
            Floats sums[together] = {};
#pragma GCC unroll 16
            for (int k = 0; k < Rank; ++k)
                for (int r = 0; r < together; ++r)
                    sums[r] += V.rows[(i + r) * Rank + k] * columns[k];
            for (int r = 0; r < together; ++r) store(X + (i + r) * V.padded + first, sums[r]);
        }
    }
}

}  // namespace

template <>
void sweep_rows<kernel_isa>(const float* C, UnitVectors V, float momentum, float* multipliers,
                            const float* caps) {
    if (V.rank == wide_rank) return sweep_wide(C, V, momentum, multipliers, caps);
    (V.rank == padding ? sweep<padding> : sweep<2 * padding>)(C, V, momentum, multipliers, caps);
}

template <>
void gram_matrix<kernel_isa>(UnitVectors V, float* X) {
    if (V.rank == wide_rank) return gram<wide_rank>(V, X);
    (V.rank == padding ? gram<padding> : gram<2 * padding>)(V, X);
}

template <>
void most_violated<kernel_isa>(const float* X, int n, int padded, int i, int* packed) {
    const float* row_i = X + i * padded;
    for (int j = i + 1; j < n; ++j) {
        const float* row_j = X + j * padded;
        const float ij = row_i[j];
        Ints best{};
        // Starting at a block also tries a few earlier variables, which does no harm.
        for (int k = j / padding * padding; k < padded; k += lanes) {
            const Floats ik = load<Floats>(row_i + k), jk = load<Floats>(row_j + k);
            const Floats worst = max(abs(ik + jk) - ij, abs(ik - jk) + ij);
            best = max(best, (bits_of(worst) & ~third_mask) | (lane_numbers() + k));
        }
        packed[j] = max_lane(best);
    }
}

template <>
void add_row<kernel_isa>(float* field, const float* row, float scale, int padded) {
    for (int j = 0; j < padded; j += lanes)
        store(field + j, load<Floats>(field + j) + scale * load<Floats>(row + j));
}

template <>
int largest_free<kernel_isa>(const float* field, const float* row, float scale, const float* free,
                             int padded) {
    Ints best{};
    for (int j = 0; j < padded; j += lanes) {
        const Floats size = abs(load<Floats>(field + j) + scale * load<Floats>(row + j));
        const Floats mask = load<Floats>(free + j);
        best =
            max(best, (bits_of(mask * size + mask * 0.01F) & ~third_mask) | (lane_numbers() + j));
    }
    return max_lane(best) & third_mask;
}

}  // namespace bqpgap::kernels
