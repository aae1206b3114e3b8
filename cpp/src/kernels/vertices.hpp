// The inner loop of arrangement/screen.hpp: one vertex of a 2-dimensional flat in each lane.
#pragma once

#include "bqpgap/isa.hpp"

namespace bqpgap::kernels {

/// The ranks that the kernel is compiled for. Its sums stay in registers.
inline constexpr int lowest_screened_rank = 3;
inline constexpr int highest_screened_rank = 8;
/// The floats that must be readable before and after each column.
inline constexpr int vertex_padding = 16;
/// The columns that hold a line: its constant and two slopes.
inline constexpr int line_columns = 3;

/// The lines that the planes cut in a flat, and the weights (W_i, a_i) that their signs multiply.
struct WeightedLines {
    int rows;
    int own_rows;  ///< The vertices are where two rows below this one meet.
    int cutting;   ///< The rows that are not 0.
    int rank;
    int stride;  ///< From one column to the next.
    /// The line, with a 1-norm of 1 and entries that are right to 2^-24; then the weights.
    const float* columns;
    int classes;  ///< The planes that hold the flat: at most `rank` - 2.
    int class_stride;
    const double* class_weights;
};

/// Sets `promising[j]` if row j meets a lower row at a vertex where a third may pass too, or
/// around which, or around whose opposite, a cell may be worth `floor` or more.
template <Isa>
void screen_vertices(char* promising, const WeightedLines& lines, float floor);

}  // namespace bqpgap::kernels
