// With z = W'x, w = a + Wz and t at least the top eigenvalue,
//
//     F(x) = 2x'w - |z|^2 = tn + (|w|^2 / t - |z|^2) - t |x - w/t|^2.
//
// The bracket is at most |a|^2 / t + 2 |W'a| sqrt(n / t). The last norm is a sum over the rows,
// and can only fall if each block of rows may choose its own z. That leaves a distance to an
// affine set for each block, in so few variables that the triangular search finishes.
#include "paper/row_blocks.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <vector>

#include "bqpgap/low_rank.hpp"
#include "linalg/dense.hpp"
#include "linalg/norms.hpp"
#include "linalg/rounding.hpp"
#include "runtime/parallel.hpp"

namespace bqpgap {
namespace {

/// A lower bound on |x - w/t| over the rows `first`, `first + blocks`, and so on. Neighbouring
/// rows are often alike, and a block of like rows lies near the cube.
double block_distance(const PrincipalForm& principal, int first, int blocks, Control& control) {
    const LowRankForm& form = principal.form;
    const int rows = (form.size() - first + blocks - 1) / blocks;
    Matrix V(rows, form.rank());
    std::vector<double> x0(rows);
    for (int row = 0; row < rows; ++row) {
        const int i = first + row * blocks;
        x0[row] = form.a[i] / principal.top;
        for (int j = 0; j < form.rank(); ++j) V(row, j) = form.W(i, j);
    }
    const Distance found = distance(V, x0, Method::triangular, control);
    // If a column was dropped, the proof is for a smaller span than the one needed here.
    if (found.rank < form.rank()) return 0;
    return std::max(found.lower - 2 * unit_roundoff * two_norm(x0), 0.0);
}

}  // namespace

double block_bound(const PrincipalForm& principal, int blocks, Control& control) {
    std::vector<double> distances(blocks);
    std::atomic<int> next = 0;
    run_parallel(control, std::min(control.threads(), blocks), [&](int /*worker*/) {
        Control alone(control, infinity, 1);
        for (int block = next++; block < blocks && !alone.should_stop(); block = next++)
            distances[block] = block_distance(principal, block, blocks, alone);
    });

    const LowRankForm& form = principal.form;
    const double n = form.size(), t = principal.top;
    const double roundings = blas_roundoff(n + form.rank() + 16);
    const double along = two_norm(multiply(form.W, form.a, Transpose::yes)) +
                         roundings * two_norm(form.W) * two_norm(form.a);
    const double spectral = t * n + inner(form.a, form.a) / t + 2 * along * std::sqrt(n / t);
    return spectral * (1 + 2 * roundings) - t * inner(distances, distances);
}

}  // namespace bqpgap
