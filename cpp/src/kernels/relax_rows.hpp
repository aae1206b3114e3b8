// One sweep of coordinate descent on trace(V'CV), over the V whose rows have unit length.
#pragma once

#include <cstddef>

#include "kernels/dispatch.hpp"

namespace bqpgap::kernels {

/// The rank is a multiple of `rank_step` up to `largest_rank`, and V is aligned to that many
/// doubles.
inline constexpr int rank_step = 8;
inline constexpr int largest_rank = 48;

struct RowSweep {
    /// Some of the entries of C, by rows.
    const std::size_t* starts;
    const int* columns;
    const double* values;
    /// What the other entries add to the rows of CV from `first` on. Null if there are no others.
    const double* fields;
    double* V;  ///< By rows.
    int rank;
    /// The places from `first` to before `last` in this list, or with no list those rows.
    const int* rows;
    int first, last;
    /// In [0, 1): how far a row goes past its best place, as a share of its way there.
    double momentum;
    double* multipliers;  ///< Receives the length of each row of CV.
};

/// Moves each row in turn. Returns the sum of multiplier * (way to the best place)².
template <Isa>
double relax_rows(const RowSweep& sweep);

}  // namespace bqpgap::kernels
