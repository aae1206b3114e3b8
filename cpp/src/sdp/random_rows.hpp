#pragma once

#include <algorithm>
#include <cmath>

#include "runtime/aligned.hpp"

namespace bqpgap {

/// Fills the first `count` rows of a factor with unit vectors whose entries have random signs.
template <class Random>
void fill_random_rows(AlignedVector<float>& rows, int count, int rank, Random& random) {
    const float entry = 1 / std::sqrt(float(rank));
    std::generate_n(rows.begin(), count * rank, [&] { return random() % 2 ? entry : -entry; });
}

}  // namespace bqpgap
