#include "kernels/unit_vectors.hpp"

#include "kernels/lanes.hpp"

namespace bqpgap::kernels {
namespace {

/// Independent sums that keep both multiply-add units busy.
constexpr int accumulators = 8;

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
        Floats squares{};
        for (int k = 0; k < parts; ++k) squares += sums[k] * sums[k];
        const float length = __builtin_sqrtf(sum_lanes(squares));
        multipliers[i] = length;
        if (length < 1e-15F) continue;  // Nothing pulls on this row, and its square may underflow.
        float* row = V.rows + i * Rank;
        const bool capped = caps != nullptr && length > caps[i];
        if (capped) multipliers[i] = caps[i];
        float scale = -1 / multipliers[i];
        if (momentum > 0 && !capped) {
            const float pull_back = momentum / (1 + momentum);
            squares = Floats{};
            for (int k = 0; k < parts; ++k) {
                sums[k] = sums[k] * scale - load<Floats>(row + k * lanes) * pull_back;
                squares += sums[k] * sums[k];
            }
            scale = 1 / __builtin_sqrtf(sum_lanes(squares));
        }
        for (int k = 0; k < parts; ++k) store(row + k * lanes, sums[k] * scale);
    }
}

template <int Rank>
void gram(const UnitVectors V, float* X) {
    for (int first = 0; first < V.padded; first += lanes) {
        Floats columns[Rank];
        for (int lane = 0; lane < lanes; ++lane)
            for (int k = 0; k < Rank; ++k) columns[k][lane] = V.rows[(first + lane) * Rank + k];
        const int rows = (first / padding + 1) * padding;
        for (int i = 0; i < rows; i += 4) {
            Floats sums[4] = {};
#pragma GCC unroll 16
            for (int k = 0; k < Rank; ++k)
                for (int r = 0; r < 4; ++r) sums[r] += V.rows[(i + r) * Rank + k] * columns[k];
            for (int r = 0; r < 4; ++r) store(X + (i + r) * V.padded + first, sums[r]);
        }
    }
}

}  // namespace

template <>
void sweep_rows<kernel_isa>(const float* C, UnitVectors V, float momentum, float* multipliers,
                            const float* caps) {
    (V.rank == padding ? sweep<padding> : sweep<2 * padding>)(C, V, momentum, multipliers, caps);
}

template <>
void gram_matrix<kernel_isa>(UnitVectors V, float* X) {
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

}  // namespace bqpgap::kernels
