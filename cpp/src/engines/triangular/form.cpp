#include "engines/triangular/form.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "linalg/rounding.hpp"

namespace bqpgap {
namespace {

using kernels::word_bits;

/// Smaller float32 data are dropped, so that no product is subnormal, which is slow.
constexpr double least_entry = 1e-18;

/// Σ_d (Σ_j |U_jd|)², which bounds y'|L'||L|y.
double squared_row_sums(const Matrix& U) {
    double total = 0;
    for (int d = 0; d < U.columns(); ++d) {
        double row = 0;
        for (int j = 0; j <= d; ++j) row += std::abs(U(j, d));
        total += row * row;
    }
    return total;
}

/// Entry e of the table is the sum of ±weights[b], with + where bit b of e is set.
template <int Bits>
void fill_table(const double* weights, float* table) {
    float low[8] = {};
    for (int e = 0; e < 8; ++e)
        for (int b = 0; b < 3; ++b) low[e] += float((e >> b & 1) != 0 ? weights[b] : -weights[b]);
    for (int first = 0; first < 1 << Bits; first += 8) {
        float high = 0;
        for (int b = 3; b < Bits; ++b)
            high += float((first >> b & 1) != 0 ? weights[b] : -weights[b]);
        for (int e = 0; e < 8; ++e) table[first + e] = high + low[e];
    }
}

}  // namespace

std::optional<TriangularForm> TriangularForm::make(const Problem& problem, const Matrix& C,
                                                   const Multipliers& multipliers, Control& control,
                                                   const LookAheadPlan* plan) {
    const int n = C.rows();
    Matrix M = C;
    const double triangles = multipliers.subtract_slacks(M);
    double trace = 0;
    for (int i = 0; i < n; ++i) trace += M(i, i) = multipliers.diagonal[i];
    auto factor = ordered_cholesky(M, control, plan != nullptr ? plan->order : std::vector<int>{});
    if (!factor) return std::nullopt;

    // A Cholesky factorisation that ends has |L'L - M| <= γ_{n+1} |L'||L| (Higham, Theorem 10.3).
    // Each entry of M, and each sum above, has seen at most one rounding for each multiplier.
    // The factors cover the rounding in these bounds themselves.
    const double row_sums = squared_row_sums(factor->U);
    const double roundings = double(multipliers.triangles.size() + multipliers.cliques.size());
    const double largest = multipliers.cliques.empty() ? 3 : Clique::most_size;
    const double error =
        1.001 * blas_roundoff(n + 1) * (row_sums + trace) +
        2 * accumulated_roundoff(roundings) * (problem.magnitude() + (largest + 1) * triangles);

    TriangularForm form;
    form.isa_ = control.isa();
    form.order_ = factor->order;
    form.base_ = add_down(problem.constant(),
                          -add_up(add_up(trace, triangles), add_up(error, problem.uncertainty())));
    form.unit_ = binary_scale(std::sqrt(trace));
    // An entry of Ly is a sum of rounded terms, each of which goes through so many roundings.
    const double entry_roundoff = accumulated_roundoff(20 + double(n) / word_bits, float_roundoff);
    form.entry_error_ = entry_roundoff * std::sqrt(row_sums) / form.unit_ + least_entry * n * n;
    if (plan != nullptr) {
        form.look_ahead_ = LookAhead::make(M, *factor, *plan, form.unit_, entry_roundoff, control);
        if (!form.look_ahead_) return std::nullopt;
    }
    form.tabulate(factor->U);
    form.file_triangles(multipliers);
    for (int depth = 0; depth < n; ++depth) form.node_costs_.push_back(form.nominal_cost(depth));
    return form;
}

void TriangularForm::tabulate(const Matrix& U) {
    const int bits = kernels::table_bits(isa_);
    table_starts_ = {0};
    for (int d = 0; d < levels(); ++d)
        table_starts_.push_back(table_starts_[d] + ((d + bits - 1) / bits << bits));
    tables_.resize(table_starts_.back());

    std::vector<double> row(levels() + bits);
    for (int d = 0; d < levels(); ++d) {
        diagonal_.push_back(float(U(d, d) / unit_));
        for (int j = 0; j < d; ++j)
            row[j] = std::abs(U(j, d)) > least_entry * unit_ ? U(j, d) * (1 / unit_) : 0;
        kernels::dispatch(isa_, [&]<Isa I> {
            float* table = tables_.data() + table_starts_[d];
            for (int j = 0; j < d; j += bits, table += 1 << bits)
                fill_table<kernels::table_bits(I)>(&row[j], table);
        });
    }
}

void TriangularForm::file_triangles(const Multipliers& multipliers) {
    std::vector<std::int16_t> depth_of(levels());
    for (int d = 0; d < levels(); ++d) depth_of[order_[d]] = std::int16_t(d);
    std::vector<Triangle> triangles = multipliers.triangles;
    cut_starts_.assign(levels() + 1, 0);
    for (Triangle& triangle : triangles) {
        for (auto& variable : triangle.variables) variable = depth_of[variable];
        triangle.normalise();
        ++cut_starts_[triangle.variables[2] + 1];
    }
    std::partial_sum(cut_starts_.begin(), cut_starts_.end(), cut_starts_.begin());

    cuts_.resize(triangles.size());
    std::vector<int> next = cut_starts_;
    for (const auto& [depths, signs, multiplier] : triangles) {
        kernels::LevelCut& cut = cuts_[next[depths[2]]++];
        for (int k = 0; k < 2; ++k) {
            cut.word[k] = depths[k] / word_bits;
            cut.bit[k] = 1 << depths[k] % word_bits;
            cut.flip[k] = signs[k] > 0 ? 0 : -1;
        }
        cut.penalty = float(4 * multipliers.unit * multiplier / (unit_ * unit_));
    }
}

float TriangularForm::radius(double cutoff) const {
    if (cutoff <= base_) return 0;
    // By the triangle inequality the rounded Ly is at most `entry_error_` longer than the exact
    // one. The squares and the penalties are then added with one rounding each, none negative.
    const double length = std::sqrt(add_up(cutoff, -base_)) / unit_ + entry_error_;
    const double roundings = levels() + double(cuts_.size()) + 8;
    const double radius = length * length * (1 + accumulated_roundoff(roundings, float_roundoff));
    return float(std::min(radius + least_entry, 1e38));
}

float TriangularForm::limit(float radius, int depth) const {
    if (!look_ahead_ || radius == 0) return radius;
    // The triangle inequality again, on the entries of Ly and the weighted distances together.
    const double length = std::sqrt(double(radius)) + look_ahead_->error(depth);
    return float(std::min(length * length * (1 + accumulated_roundoff(8, float_roundoff)), 1e38));
}

kernels::Level TriangularForm::level(int depth) const {
    return {depth, diagonal_[depth], tables_.data() + table_starts_[depth],
            cuts_.data() + cut_starts_[depth], cut_starts_[depth + 1] - cut_starts_[depth]};
}

double TriangularForm::nominal_cost(int depth) const {
    const double cuts = cut_starts_[depth + 1] - cut_starts_[depth];
    const double free = levels() - depth;
    switch (isa_) {
        case Isa::avx512:
            return 0.35 + 0.012 * depth + 0.13 * cuts + (look_ahead_ ? 2.5 + 0.025 * free : 0);
        case Isa::avx2:
            return 0.6 + 0.03 * depth + 0.25 * cuts + (look_ahead_ ? 3 + 0.055 * free : 0);
        default:
            return 2 + 0.15 * depth + 0.7 * cuts + (look_ahead_ ? 6 + 0.35 * free : 0);
    }
}

Point TriangularForm::point(const std::int32_t* words, int stride) const {
    Point y(levels());
    for (int d = 0; d < levels(); ++d)
        y[order_[d]] = (words[d / word_bits * stride] >> d % word_bits & 1) != 0 ? 1 : -1;
    const std::int8_t one = y.back();
    y.pop_back();
    for (auto& sign : y) sign = std::int8_t(sign * one);
    return y;
}

}  // namespace bqpgap
