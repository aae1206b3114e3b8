#include "kernels/vertices.hpp"

#include "kernels/dispatch.hpp"
#include "kernels/lanes.hpp"

namespace bqpgap::kernels {
namespace {

/// The terms of a determinant of three lines add up to at most 1 in magnitude. So it moves by at
/// most 3 * 2^-24 with the entries of each line, and by 5 * 2^-24 with its own roundings.
constexpr float determinant_error = 16 * 0x1p-24F;

constexpr Floats zeros = {};

Floats broadcast(float value) { return value - zeros; }

/// 1 or -1, or 0 where the sign of a determinant is not certain.
Floats certain_sign(Floats determinant) {
    const Ints unit = (bits_of(determinant) & bits_of(-zeros)) | bits_of(broadcast(1));
    return abs(determinant) > determinant_error ? reinterpret_cast<Floats>(unit) : zeros;
}

template <int Rank>
Floats dot(const Floats* u, const Floats* v) {
    Floats sum = u[0] * v[0];
    for (int c = 1; c < Rank; ++c) sum += u[c] * v[c];
    return sum;
}

/// In each lane, the columns of two rows that meet.
template <int Rank>
struct Vertices {
    Floats higher[line_columns + Rank + 1], lower[line_columns + Rank + 1];
    Ints row;  ///< The higher one.
};

/// The maximum of screen.hpp. Negating all sides negates only the linear part, so the first stays
/// +1.
template <int Rank>
Floats best_sides(const Floats* sum, const Floats (&open)[Rank][Rank + 1]) {
    Floats along[Rank], gram[Rank][Rank];
    for (int k = 0; k < Rank; ++k) {
        along[k] = dot<Rank>(sum, open[k]);
        for (int l = 0; l <= k; ++l) gram[k][l] = dot<Rank>(open[k], open[l]);
    }
    Floats best = broadcast(-__builtin_inff());
#pragma GCC unroll 8
    for (int sides = 0; sides < 1 << Rank; sides += 2) {
        Floats slope = zeros, lift = zeros, cross = zeros;
        for (int k = 0; k < Rank; ++k) {
            const float side = (sides >> k & 1) != 0 ? -1 : 1;
            slope += side * along[k];
            lift += side * open[k][Rank];
            for (int l = 0; l < k; ++l)
                cross += ((sides >> l & 1) != 0 ? -side : side) * gram[k][l];
        }
        best = max(best, cross + max(abs(slope + lift) + sum[Rank], abs(slope - lift) - sum[Rank]));
    }
    Floats squares = dot<Rank>(sum, sum);
    for (int k = 0; k < Rank; ++k) squares += gram[k][k];
    return squares + 2 * best;
}

/// The bound of screen.hpp, or infinity where a third row may pass through the vertex.
template <int Rank>
Floats bound_cells(const Vertices<Rank>& vertices, const WeightedLines& lines) {
    const Floats *p = vertices.higher, *q = vertices.lower;
    const Floats point[] = {p[1] * q[2] - p[2] * q[1], p[2] * q[0] - p[0] * q[2],
                            p[0] * q[1] - p[1] * q[0]};
    const long stride = lines.stride;
    Floats sum[Rank + 1] = {}, certain = zeros;
#pragma GCC unroll 2
    for (const float* row = lines.columns; row != lines.columns + lines.rows; ++row) {
        const Floats sign =
            certain_sign(point[0] * row[0] + point[1] * row[stride] + point[2] * row[2 * stride]);
        certain += sign * sign;
        for (int c = 0; c <= Rank; ++c) sum[c] += sign * row[(line_columns + c) * stride];
    }

    Floats open[Rank][Rank + 1] = {};
    for (int c = 0; c <= Rank; ++c) {
        open[0][c] = p[line_columns + c];
        open[1][c] = q[line_columns + c];
    }
    for (int k = 0; k < lines.classes; ++k)
        for (int c = 0; c <= Rank; ++c)
            open[2 + k][c] =
                broadcast(static_cast<float>(lines.class_weights[k * lines.class_stride + c]));
    const auto others = static_cast<float>(lines.cutting - 2);
    return certain == others ? best_sides<Rank>(sum, open) : broadcast(__builtin_inff());
}

template <int Rank>
void screen(char* promising, const WeightedLines& lines, float floor) {
    if constexpr (Rank < highest_screened_rank)
        if (lines.rank > Rank) return screen<Rank + 1>(promising, lines, floor);

    Vertices<Rank> vertices = {};
    for (int higher = 1, lower = 0; higher < lines.own_rows;) {
        // The pairs are laid end to end, so that short lines share a vector.
        int filled = 0;
        while (filled < lanes && higher < lines.own_rows) {
            const Ints fresh = lane_numbers() >= filled;
            const float* column = lines.columns;
            for (int c = 0; c <= line_columns + Rank; ++c, column += lines.stride) {
                vertices.higher[c] = fresh ? broadcast(column[higher]) : vertices.higher[c];
                vertices.lower[c] =
                    fresh ? load<Floats>(column + lower - filled) : vertices.lower[c];
            }
            vertices.row = fresh ? Ints{} + higher : vertices.row;
            const int taken = higher - lower < lanes - filled ? higher - lower : lanes - filled;
            filled += taken;
            if ((lower += taken) == higher) ++higher, lower = 0;
        }
        const Ints rows = lane_numbers() < filled ? vertices.row : Ints{};
        const Ints kept = bound_cells(vertices, lines) < floor ? Ints{} : rows;
        if (max_lane(kept) == 0) continue;
        for (int lane = 0; lane < lanes; ++lane) promising[kept[lane]] = 1;
    }
}

}  // namespace

template <>
void screen_vertices<kernel_isa>(char* promising, const WeightedLines& lines, float floor) {
    screen<lowest_screened_rank>(promising, lines, floor);
}

}  // namespace bqpgap::kernels
