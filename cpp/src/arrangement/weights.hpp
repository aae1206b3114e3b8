#pragma once

#include <span>

#include "arrangement/dictionary.hpp"
#include "arrangement/perturbation.hpp"

namespace bqpgap::arrangement {

/// For each plane, the sum of the rows (W_i, a_i) that it stands for.
struct Weights {
    Weights(const Matrix& W, std::span<const double> a, const PerturbedPlanes& perturbed)
        : planes(static_cast<int>(perturbed.offsets.size())),
          rank(W.columns()),
          stride(round_up_to(rank + 1, kernels::row_block)),
          entries(perturbed.offsets.size() * stride) {
        for (int i = 0; i < W.rows(); ++i) {
            const auto [plane, orientation] = perturbed.places[i];
            for (int j = 0; j <= rank && plane >= 0; ++j)
                entries[std::size_t(plane) * stride + j] +=
                    orientation * (j < rank ? W(i, j) : a[i]);
        }
    }

    int planes, rank, stride;
    AlignedVector<double> entries;
};

}  // namespace bqpgap::arrangement
