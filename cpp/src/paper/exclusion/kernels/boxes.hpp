// The inner loop of the exclusion search: quarter many boxes, and test each quarter.
#pragma once

#include <cstdint>

#include "kernels/dispatch.hpp"

namespace bqpgap::kernels {

/// Every box is cut twice at once. That tests no more boxes than halving does, in half the steps.
inline constexpr int quarters = 4;
/// The floats in the widest vector. Records are padded and aligned to it.
inline constexpr int record_alignment = 16;
/// A quarter is named by a byte, 4 * (its box) + (which quarter).
inline constexpr int largest_batch = 64;

/// The record of a box with centre m is v = a + Wm padded to `rows`, then the sum of v, then m.
struct RecordLayout {
    int rows = 0;
    int stride = 0;
};

/// A batch of boxes of one size, and their quarters.
struct Tier {
    /// Four records: that of quarter q is its box's minus steps[q].
    const float* steps = nullptr;
    /// Quarter q has |centre|^2 = |m|^2 + growth[q] + the sum of slopes[s][q] * m[axes[s]].
    int axes[2] = {};
    float slopes[2][quarters] = {};
    float growth[quarters] = {};
    /// The error bound of |v|_1, less the sum of steps[q].
    float offsets[quarters] = {};
    /// The squared half-diagonal of a quarter, plus the error bound of |centre|^2.
    float radius2 = 0;

    float* records = nullptr;                          ///< With room for a multiple of 4 boxes.
    float norms2[quarters * largest_batch] = {};       ///< |centre|^2 of each quarter.
    std::uint8_t open[quarters * largest_batch] = {};  ///< The quarters that were not excluded.
};

/// Makes the `count` quarters of `above` that `names` lists the boxes of `tier`, and returns how
/// many of their quarters may hold a value above `threshold`.
template <Isa>
int quarter_boxes(RecordLayout layout, const Tier& above, const std::uint8_t* names, int count,
                  bool central, float threshold, Tier& tier);

}  // namespace bqpgap::kernels
