#include "sdp/triangle_dual.hpp"

#include <algorithm>
#include <cmath>
#include <random>
#include <stdexcept>

#include "kernels/unit_vectors.hpp"
#include "linalg/norms.hpp"
#include "linalg/rounding.hpp"
#include "sdp/random_rows.hpp"
#include "sdp/triangle_separation.hpp"

namespace bqpgap {
namespace {

using kernels::padded_order;
using kernels::padding;

/// Up to this order, the smaller rank gives as good multipliers at half the cost.
constexpr int max_order_for_small_rank = 176;
constexpr int steps_per_separation = 20;
constexpr int new_triangles_per_variable = 8;
/// The dual step, in units of the largest one that the theory of the method allows.
constexpr float step_length = 3;
/// While the triangles are held still, this momentum saves half of the sweeps or more.
constexpr float fitting_momentum = 0.6F;

/// C / unit with the triangles' slacks taken off, in float32, and the sweeps on it.
class CutObjective {
public:
    CutObjective(const Matrix& C, double unit, const std::vector<Triangle>& triangles)
        : n_(C.rows()), stride_(padded_order(n_)), entries_(n_ * stride_), multipliers_(n_) {
        for (int j = 0; j < n_; ++j)
            for (int i = 0; i < n_; ++i) entries_[j * stride_ + i] = float(C(i, j) * (1 / unit));
        for (const Triangle& triangle : triangles) subtract(triangle, triangle.multiplier);
    }

    void subtract(const Triangle& triangle, float multiplier) {
        const auto [i, j, k] = triangle.variables;
        const float ik = 0.5F * multiplier * float(triangle.signs[0]);
        const float jk = 0.5F * multiplier * float(triangle.signs[1]);
        at(j, i) = at(i, j) -= ik * float(triangle.signs[1]);
        at(k, i) = at(i, k) -= ik;
        at(k, j) = at(j, k) -= jk;
    }

    void sweep(kernels::UnitVectors V, float momentum, Isa isa) {
        kernels::dispatch(isa, [&]<Isa I> {
            kernels::sweep_rows<I>(entries_.data(), V, momentum, multipliers_.data());
        });
    }

    const std::vector<float>& multipliers() const { return multipliers_; }

private:
    float& at(int i, int j) { return entries_[i * stride_ + j]; }

    int n_, stride_;
    AlignedVector<float> entries_;
    std::vector<float> multipliers_;
};

float slack(const Triangle& triangle, const float* X, int stride) {
    const auto [i, j, k] = triangle.variables;
    const float a = triangle.signs[0], b = triangle.signs[1];
    return 1 + a * (b * X[i * stride + j] + X[i * stride + k]) + b * X[j * stride + k];
}

/// A row gives way in inverse proportion to its multiplier, and all its triangles pull on it.
std::vector<float> step_lengths(const std::vector<Triangle>& triangles,
                                const std::vector<float>& multipliers) {
    std::vector<float> load(multipliers.size()), lengths;
    for (const Triangle& triangle : triangles)
        for (const int i : triangle.variables) load[i] += 1 / (multipliers[i] + 1e-12F);
    for (const auto& [variables, signs, multiplier] : triangles)
        lengths.push_back(step_length /
                          (load[variables[0]] + load[variables[1]] + load[variables[2]]));
    return lengths;
}

}  // namespace

TriangleDual::TriangleDual(int order)
    : order_(order),
      rank_(order <= max_order_for_small_rank ? padding : 2 * padding),
      rows_(padded_order(order) * rank_) {
    std::mt19937 random(order);
    fill_random_rows(rows_, order, rank_, random);
}

TriangleDual::TriangleDual(const State& state)
    : order_(state.order),
      rank_(state.rank),
      rows_(state.rows.begin(), state.rows.end()),
      triangles_(state.triangles),
      unit_(state.unit) {
    const auto sound = [&](const Triangle& triangle) {
        const auto [i, j, k] = triangle.variables;
        const auto [a, b, c] = triangle.signs;
        return 0 <= i && i < j && j < k && k < order_ && std::abs(a * b) == 1 && c == 1 &&
               triangle.multiplier >= 0;
    };
    const bool shaped = order_ == 0 || (order_ > 0 && order_ <= max_dense_size + 1 &&
                                        (rank_ == padding || rank_ == 2 * padding) &&
                                        rows_.size() == padded_order(order_) * rank_);
    if (!shaped || !std::ranges::all_of(triangles_, sound) ||
        (unit_ != 0 && unit_ != binary_scale(unit_)))
        throw std::invalid_argument("the stored warm start is damaged");
}

std::size_t TriangleDual::bytes() const {
    return rows_.capacity() * sizeof(float) + triangles_.capacity() * sizeof(Triangle);
}

TriangleDual TriangleDual::restricted(const Restriction& step) const {
    TriangleDual rest;
    rest.rank_ = rank_;
    rest.unit_ = unit_;
    rest.order_ = step.free_count() + 1;
    const std::vector<int> kept = step.representatives();
    for (const int i : kept)
        rest.rows_.insert(rest.rows_.end(), &rows_[i * rank_], &rows_[i * rank_] + rank_);
    rest.rows_.resize(padded_order(rest.order_) * rank_);

    std::vector<Triangle> moved;
    for (Triangle triangle : triangles_) {
        bool stays = true;
        for (int k = 0; k < 3; ++k) {
            const auto [index, sign] = step.literal(triangle.variables[k]);
            stays = stays && kept[index] == triangle.variables[k];
            triangle.signs[k] = std::int8_t(sign * triangle.signs[k]);
            triangle.variables[k] = std::int16_t(index);
        }
        triangle.normalise();
        const auto [i, j, k] = triangle.variables;
        if (i != j && j != k) (stays ? rest.triangles_ : moved).push_back(triangle);
    }
    rest.triangles_.insert(rest.triangles_.end(), moved.begin(), moved.end());
    merge_triangles(rest.triangles_);
    return rest;
}

void TriangleDual::improve(const Matrix& C, int steps, Control& control) {
    if (unit_ == 0) unit_ = binary_scale(largest_entry(C));
    const int stride = padded_order(order_);
    const kernels::UnitVectors V{rows_.data(), order_, stride, rank_};
    CutObjective objective(C, unit_, triangles_);
    AlignedVector<float> X(stride * stride);
    std::vector<float> lengths, slacks;
    for (int step = 0; step < steps && !control.should_stop(); ++step) {
        objective.sweep(V, 0, control.isa());
        kernels::dispatch(control.isa(), [&]<Isa I> { kernels::gram_matrix<I>(V, X.data()); });
        if (step % steps_per_separation == 0) {
            const auto fresh = violated_triangles(X.data(), order_, stride,
                                                  new_triangles_per_variable * order_, control);
            std::erase_if(triangles_, [](const Triangle& old) { return old.multiplier == 0; });
            triangles_.insert(triangles_.end(), fresh.begin(), fresh.end());
            merge_triangles(triangles_);
            lengths = step_lengths(triangles_, objective.multipliers());
            slacks.clear();
            for (const Triangle& triangle : triangles_)
                slacks.push_back(slack(triangle, X.data(), stride));
        }
        for (std::size_t t = 0; t < triangles_.size(); ++t) {
            Triangle& triangle = triangles_[t];
            const float now = slack(triangle, X.data(), stride);
            const float change = std::max(lengths[t] * (slacks[t] - 2 * now), -triangle.multiplier);
            triangle.multiplier += change;
            objective.subtract(triangle, change);
            slacks[t] = now;
        }
    }
    std::erase_if(triangles_, [](const Triangle& old) { return !(old.multiplier > 0); });
}

Multipliers TriangleDual::multipliers(const Matrix& C, double weight, int sweeps,
                                      Control& control) {
    if (unit_ == 0) unit_ = binary_scale(largest_entry(C));
    Multipliers result{{}, weight > 0 ? triangles_ : std::vector<Triangle>{}, unit_};
    for (Triangle& triangle : result.triangles) triangle.multiplier *= float(weight);

    CutObjective objective(C, unit_, result.triangles);
    AlignedVector<float> rows = rows_;
    for (int sweep = 0; sweep < sweeps && (sweep == 0 || !control.should_stop()); ++sweep)
        objective.sweep({rows.data(), order_, padded_order(order_), rank_}, fitting_momentum,
                        control.isa());
    if (triangles_.empty()) rows_ = rows;
    for (const float multiplier : objective.multipliers())
        result.diagonal.push_back(multiplier * unit_);
    return result;
}

Matrix TriangleDual::factor() const {
    Matrix V(order_, rank_);
    for (int i = 0; i < order_; ++i)
        for (int k = 0; k < rank_; ++k) V(i, k) = rows_[i * rank_ + k];
    return V;
}

}  // namespace bqpgap
