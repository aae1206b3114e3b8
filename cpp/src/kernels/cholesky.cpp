// Every step is the same: a panel of four columns takes off the products of the columns beside it.
#include "kernels/cholesky.hpp"

#include "kernels/lanes.hpp"

namespace bqpgap::kernels {
namespace {

constexpr int width = BQPGAP_VECTOR_BYTES / sizeof(double);
using Doubles = double __attribute__((vector_size(BQPGAP_VECTOR_BYTES)));

/// Three vectors of a panel are twelve sums, which fit the registers of every instruction set.
constexpr int panel = 4;
constexpr int tall = 3;

/// Takes left(i, k) * right(c, k), summed over k in [first, end), off out(i, c).
struct Update {
    double* out;
    const double *left, *right;
    long stride;

    template <int Vectors>
    void tile(int row, int first, int end) const {
        Doubles sums[panel][Vectors] = {};
        for (int k = first; k < end; ++k)
            for (int c = 0; c < panel; ++c)
                for (int v = 0; v < Vectors; ++v)
                    sums[c][v] +=
                        load<Doubles>(left + k * stride + row + v * width) * right[k * stride + c];
        for (int c = 0; c < panel; ++c) {
            for (int v = 0; v < Vectors; ++v) {
                double* place = out + c * stride + row + v * width;
                store(place, load<Doubles>(place) - sums[c][v]);
            }
        }
    }

    /// If `left` is upper triangular, each row starts at its diagonal.
    void rows(int row, int end_row, int end, bool upper) const {
        for (; row + tall * width <= end_row; row += tall * width)
            tile<tall>(row, upper ? row : 0, end);
        if (end_row - row == 2 * width) tile<2>(row, upper ? row : 0, end);
        if (end_row - row == width) tile<1>(row, upper ? row : 0, end);
    }
};

/// The triangle of L on the diagonal of a panel.
struct Corner {
    double entries[panel][panel];
    double inverses[panel];

    /// Solves X Corner' = the panel, in place.
    void divide(double* columns, long stride, int row, int end_row) const {
        for (; row < end_row; row += width) {
            Doubles x[panel];
            for (int c = 0; c < panel; ++c) {
                x[c] = load<Doubles>(columns + c * stride + row);
                for (int e = 0; e < c; ++e) x[c] -= x[e] * entries[c][e];
                store(columns + c * stride + row, x[c] *= inverses[c]);
            }
        }
    }
};

}  // namespace

template <>
bool factor_square<kernel_isa>(const Square A) {
    const long stride = A.stride;
    for (int j = 0; j < A.order; j += panel) {
        double* columns = A.entries + j * stride;
        const int top = j / width * width;
        Update{columns, A.entries, A.entries + j, stride}.rows(top, A.order, j, false);
        Corner corner;
        for (int c = 0; c < panel; ++c) {
            for (int e = 0; e <= c; ++e) {
                double entry = columns[e * stride + j + c];
                for (int k = 0; k < e; ++k) entry -= corner.entries[c][k] * corner.entries[e][k];
                if (e == c && !(entry > 0)) return false;
                if (e == c) corner.inverses[c] = 1 / __builtin_sqrt(entry);
                corner.entries[c][e] = entry * corner.inverses[e];
            }
        }
        corner.divide(columns, stride, top, A.order);
    }
    return true;
}

template <>
void invert_square<kernel_isa>(const Square L, double* zeros) {
    // First U with UL' = I, which is upper triangular, and then UU'.
    const long stride = L.stride;
    double* U = zeros;
    for (int j = 0; j < L.order; j += panel) {
        double* columns = U + j * stride;
        const int bottom = (j + panel + width - 1) / width * width;
        Corner corner;
        for (int c = 0; c < panel; ++c) {
            for (int e = 0; e <= c; ++e) corner.entries[c][e] = L.entries[(j + e) * stride + j + c];
            corner.inverses[c] = 1 / corner.entries[c][c];
            columns[c * stride + j + c] = 1;
        }
        Update{columns, U, L.entries + j, stride}.rows(0, bottom, j, true);
        corner.divide(columns, stride, 0, bottom);
    }
    __builtin_memset(L.entries, 0, sizeof(double) * stride * L.order);
    for (int j = 0; j < L.order; j += panel)
        Update{L.entries + j * stride, U, U + j, stride}.rows(j / width * width, L.order, L.order,
                                                              true);
}

}  // namespace bqpgap::kernels
