#include "arrangement/screen.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "arrangement/tuning.hpp"
#include "kernels/dispatch.hpp"
#include "linalg/norms.hpp"
#include "linalg/rounding.hpp"

namespace bqpgap::arrangement {
namespace {

/// Beside its two sums over the planes, a term of the bound is rounded fewer times than this.
constexpr int other_roundings = 128;
/// With the rounding to a float, this keeps a scaled entry as right as the kernel needs it.
constexpr double widest_radius = float_roundoff / 4;

}  // namespace

Screen::Screen(const Weights& weights, double magnitude, Isa isa)
    : weights_(weights),
      isa_(isa),
      stride_(weights.planes + 1),
      value_error_(2 * magnitude *
                   accumulated_roundoff(2.0 * weights.planes + other_roundings, float_roundoff)) {
    if (weights.planes > tuning::screening_limits[static_cast<int>(isa)] ||
        weights.rank > kernels::highest_screened_rank)
        return;
    columns_.resize((kernels::line_columns + weights.rank + 1) * stride_ +
                    2 * kernels::vertex_padding);
    column(0)[0] = 1;
    for (int j = 0; j <= weights.rank; ++j)
        for (int i = 0; i < weights.planes; ++i)
            column(kernels::line_columns + j)[i + 1] =
                static_cast<float>(weights.entries[i * weights.stride + j]);
}

void Screen::skip_poor_lines(Walk& walk, const double* class_weights, double floor) {
    const Flat& flat = walk.flat();
    if (columns_.empty() || flat.coordinates().size() != 2 || !walk.owns_children()) return;
    if (flat.next_rows() == 0 || !take_lines(flat)) return;
    promising_.assign(flat.next_rows() + 1, false);
    const kernels::WeightedLines lines{
        stride_,   flat.next_rows() + 1, cutting_,        weights_.rank, stride_,
        column(0), flat.depth(),         weights_.stride, class_weights};
    kernels::dispatch(isa_, [&]<Isa I> {
        kernels::screen_vertices<I>(promising_.data(), lines,
                                    static_cast<float>(floor - value_error_));
    });
    walk.keep_children(std::span(promising_).subspan(1));
}

/// Returns false if the dictionary is too uncertain.
bool Screen::take_lines(const Flat& flat) {
    constexpr int parts = kernels::line_columns;
    const std::array sources = {flat.table().column(0), flat.table().column(flat.coordinates()[0]),
                                flat.table().column(flat.coordinates()[1])};
    // Scaling a column changes the sign of no determinant, and keeps them all from being tiny.
    std::array<double, parts> units{};
    for (int c = 0; c < parts; ++c) {
        const double size = one_norm({sources[c].values, std::size_t(weights_.planes)});
        units[c] = size > 0 ? 1 / size : 1;
    }
    cutting_ = 1;
    for (int i = 0; i < weights_.planes; ++i) {
        double size = 0, radius = 0;
        bool cuts = false;
        for (int c = 0; c < parts; ++c) {
            size += std::abs(sources[c].values[i]) * units[c];
            radius += sources[c].radii[i] * units[c];
            cuts = cuts || sources[c].values[i] != 0;
        }
        const double scale = cuts ? 1 / size : 0;
        if (!(radius * scale <= widest_radius)) return false;
        for (int c = 0; c < parts; ++c)
            column(c)[i + 1] = static_cast<float>(sources[c].values[i] * units[c] * scale);
        cutting_ += cuts;
    }
    return true;
}

}  // namespace bqpgap::arrangement
