// Values the cells of a 2-dimensional flat in single precision, a vector of vertices at a time, so
// that the exact sweep is left with the few lines that may hold a better cell.
//
// Each cell that the walk charges to a line lies at a vertex of it, or where it meets the line at
// infinity. Let (m, l) be the sum of sign_i (W_i, a_i) over the planes that miss the vertex. The
// sides s_k of the few others are all tried, for the maximum of
//     |m + sum s_k W_k|^2 + 2 (l + sum s_k a_k).
// Taking the larger of this and its value at (-m, -l) spares orienting the vertex.
#pragma once

#include <vector>

#include "arrangement/walk.hpp"
#include "arrangement/weights.hpp"
#include "kernels/vertices.hpp"

namespace bqpgap::arrangement {

class Screen {
public:
    /// `magnitude` is at least 1, and at least |W'x|^2 + 2a'x with every term taken as positive.
    Screen(const Weights& weights, double magnitude, Isa isa);

    /// If the walk is at a flat that is worth screening, makes it skip lines with no cell above
    /// `floor`. `class_weights` has the weight of each plane of its path.
    void skip_poor_lines(Walk& walk, const double* class_weights, double floor);

private:
    bool take_lines(const Flat& flat);
    /// Row 0 is the line at infinity, and the planes follow.
    float* column(int j) { return &columns_[kernels::vertex_padding + std::size_t(j) * stride_]; }

    const Weights& weights_;
    Isa isa_;
    int stride_;
    double value_error_;
    int cutting_ = 0;
    std::vector<float> columns_;  ///< Empty if no flat is worth screening.
    std::vector<char> promising_;
};

}  // namespace bqpgap::arrangement
