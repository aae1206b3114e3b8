// The inner loops of cell enumeration. Every array of rows is padded to whole blocks.
#pragma once

#include <cstdint>

#include "bqpgap/isa.hpp"

namespace bqpgap::kernels {

/// The doubles in the widest vector. Arrays of doubles are aligned to such a block.
inline constexpr int row_block = 8;
/// The arrays of `Crossings`, and the ranks, are padded to a multiple of this.
inline constexpr int ranked_rows = 4 * row_block;

/// Added to a radius to cover underflow. Its square is still a normal number.
inline constexpr double underflow_radius = 0x1p-500;

/// A number that is within `radius` of `value`.
struct Ball {
    double value = 0;
    double radius = 0;
};

/// A column of balls.
template <class Double>
struct Balls {
    Double* values;
    Double* radii;
};

/// result = source - ratio * pivots, with exactly 0 in `pivot_row`. Returns whether an entry that
/// changed is not above twice its radius.
template <Isa>
bool eliminate_balls(Balls<double> result, Balls<const double> source, Balls<const double> pivots,
                     Ball ratio, int pivot_row, int rows);

/// result = keep * source - take * pivots, rounded to the nearest integer.
template <Isa>
void eliminate_whole(double* result, const double* source, const double* pivots, double keep,
                     double take, int rows);

/// Lists the rows where `first` and `second` are 0 and `pivots` is not. Returns their number.
template <Isa>
int list_vanishing(int* list, const double* first, const double* second, const double* pivots,
                   int rows);

/// Where the rows `constant + slope * t` are 0.
struct Crossings {
    double* low;    ///< Below the root, or infinity where the slope is 0.
    double* high;   ///< Above it likewise.
    double* start;  ///< The sign of the row at t = -infinity.
};

/// With `whole`, the radii are ignored and both ends are the correctly rounded root. Otherwise
/// each slope is 0, or above twice its radius, or has an infinite radius.
template <Isa>
void find_crossings(Crossings result, Balls<const double> constant, Balls<const double> slope,
                    bool whole, int rows);

/// Counts for each row the crossings among the first `own` rows that lie wholly below its own.
/// Returns the number of such pairs that overlap instead, or 0 with `whole`.
template <Isa>
int rank_crossings(int* ranks, Crossings crossings, bool whole, int own, int rows);

/// Where the crossings lie, roughly, and room to put them in buckets.
struct Buckets {
    double middle, spread;
    int* of_row;  ///< Padded like the ranks.
    int* starts;  ///< Room for 2 * `own` + 4.
    double* low;  ///< Room for `own` and a block.
    double* high;
};

/// Does the work of `rank_crossings` in linear time.
/// Returns -1 if a bucket is too full, or a crossing is not within one.
template <Isa>
int rank_in_buckets(int* ranks, Crossings crossings, Buckets buckets, int own, int rows);

/// Turns signs that are doubles into bytes, which are padded like the ranks.
template <Isa>
void narrow_signs(std::int8_t* signs, const double* start, int rows);

/// Negates the sign of each row whose rank is at least `first` and below `last`.
template <Isa>
void flip_signs(std::int8_t* signs, const int* ranks, int first, int last, int rows);

/// One run of cells (arrangement/walk.hpp), and the weights (W_i, a_i) that their signs multiply.
struct WeightedRun {
    int rows, cells, depth;
    const double* start;
    const int* ranks;
    const double* sides;
    int rank;                     ///< The columns of W. The entry of a follows them.
    int stride;                   ///< From one weight to the next.
    const double* row_weights;    ///< One for each row.
    const double* class_weights;  ///< One for each depth.
};

/// Writes |W'x|^2 + 2a'x for each cell and returns the largest. `scratch` has a block for each
/// cell.
template <Isa>
double evaluate_cells(double* values, double* scratch, const WeightedRun& run);

}  // namespace bqpgap::kernels
