#include "kernels/relax_rows.hpp"

namespace bqpgap::kernels {
namespace {

constexpr int lanes = kernel_isa == Isa::avx512 ? 8 : kernel_isa == Isa::avx2 ? 4 : 2;
using Vector = double __attribute__((vector_size(lanes * sizeof(double)), may_alias));

/// A row whose field has a smaller square than this stays where it is: the square may underflow.
constexpr double smallest_square = 1e-290;

double total(Vector x) {
    double parts[lanes];
    __builtin_memcpy(parts, &x, sizeof x);
#pragma GCC unroll 4
    for (int half = lanes / 2; half > 0; half /= 2)
        for (int lane = 0; lane < half; ++lane) parts[lane] += parts[lane + half];
    return parts[0];
}

/// Row i of CV. Short rows of V take two entries at a time, to hide the latency of the additions.
template <int width>
void gather_field(const RowSweep& sweep, int i, Vector (&field)[width]) {
    const auto* V = reinterpret_cast<const Vector(*)[width]>(sweep.V);
    const auto add = [&](Vector(&sum)[width], std::size_t k) {
        const Vector* row = V[sweep.columns[k]];
        for (int w = 0; w < width; ++w) sum[w] += sweep.values[k] * row[w];
    };
    std::size_t k = sweep.starts[i];
    const std::size_t end = sweep.starts[i + 1];
    if constexpr (width <= 4) {
        Vector second[width] = {};
        for (; k + 1 < end; k += 2) {
            add(field, k);
            add(second, k + 1);
        }
        for (int w = 0; w < width; ++w) field[w] += second[w];
    }
    for (; k < end; ++k) add(field, k);
}

template <int rank>
double relax(const RowSweep& sweep) {
    constexpr int width = rank / lanes;
    if constexpr (rank < largest_rank)
        if (sweep.rank > rank) return relax<rank + rank_step>(sweep);

    const auto* fields = reinterpret_cast<const Vector(*)[width]>(sweep.fields);
    const double momentum = sweep.momentum;
    double movement = 0;
    for (int place = sweep.first; place < sweep.last; ++place) {
        const int i = sweep.rows != nullptr ? sweep.rows[place] : place;
        Vector field[width] = {}, squares = {};
        if (fields != nullptr)
            for (int w = 0; w < width; ++w) field[w] = fields[place - sweep.first][w];
        gather_field(sweep, i, field);
        for (int w = 0; w < width; ++w) squares += field[w] * field[w];
        const double square = total(squares), length = __builtin_sqrt(square);
        sweep.multipliers[i] = length;
        if (square < smallest_square) continue;

        Vector* row = reinterpret_cast<Vector(*)[width]>(sweep.V)[i];
        Vector way_squares = {};
        for (int w = 0; w < width; ++w) {
            const Vector best = field[w] * (-1 / length), way = best - row[w];
            way_squares += way * way;
            field[w] = best + momentum * way;
        }
        // For unit u and v, |u + m(u - v)|² = 1 + m(1 + m)|u - v|². An error in the length of v
        // shrinks by the factor m, so it does not build up.
        const double way_square = total(way_squares);
        const double shrink = 1 / __builtin_sqrt(1 + momentum * (1 + momentum) * way_square);
        for (int w = 0; w < width; ++w) row[w] = field[w] * shrink;
        movement += length * way_square;
    }
    return movement;
}

}  // namespace

template <>
double relax_rows<kernel_isa>(const RowSweep& sweep) {
    return relax<rank_step>(sweep);
}

}  // namespace bqpgap::kernels
