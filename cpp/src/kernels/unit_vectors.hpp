// The inner loops of the triangle dual, on one unit vector for each variable, in float32.
#pragma once

#include "kernels/dispatch.hpp"

namespace bqpgap::kernels {

/// Both the rank and the padded order are multiples of this, and so of every vector width.
constexpr int padding = 16;
constexpr int padded_order(int order) { return (order + padding - 1) / padding * padding; }
constexpr int wide_rank = 9 * padding;

/// The rows of V, one after another. Those from `n` up to `padded` are zero, and every square
/// matrix beside it has rows of length `padded`.
struct UnitVectors {
    float* rows;
    int n;
    int padded;
    int rank;  ///< `padding`, twice that, or `wide_rank`.
};

/// Minimises <C, VV'> over each row in turn. Writes the length of each row's gradient, which is
/// its multiplier once V has settled. C has a zero diagonal. With a momentum m in [0, 1), a row
/// moves past its minimiser u, to (1 + m) u − m v scaled to unit length, where v is the old row.
/// With `caps`, no multiplier passes its cap, and the row grows longer instead: that minimises
/// <C + diag(caps), VV'> over the rows of length 1 or more.
template <Isa isa>
void sweep_rows(const float* C, UnitVectors V, float momentum, float* multipliers,
                const float* caps = nullptr);

/// Writes X = VV' on and above the diagonal, and below it within a block of `padding`.
template <Isa isa>
void gram_matrix(UnitVectors V, float* X);

/// The low bits of a packed violation, which hold the third variable.
constexpr int third_mask = 0xfff;

/// For each j > i, the most violated triangle of i, j and a later variable. Writes the bits of the
/// float 1 + violation with that variable in the lowest ones, so that they still sort as integers.
template <Isa isa>
void most_violated(const float* X, int n, int padded, int i, int* packed);

/// Adds `scale` times the row to the field.
template <Isa isa>
void add_row(float* field, const float* row, float scale, int padded);

/// About where free * |field + scale * row| is largest. It is a place where `free` is 1, if the
/// others are 0.
template <Isa isa>
int largest_free(const float* field, const float* row, float scale, const float* free, int padded);

}  // namespace bqpgap::kernels
