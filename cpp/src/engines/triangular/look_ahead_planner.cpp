// The plan is made from the top down, on a sample of each level's nodes.
//
// The weights maximise Σ w_i d_i over 0 <= D <= M_FF, where w_i is the sample's mean of
// (1 - |ŷ_i|)². The dual of that is an SDP with a bound on its diagonal, which a few sweeps on a
// factor of low rank solve from the level before. The next variable is the one with about the
// largest M_ii - d_i: its couplings hold the weights of the others down the most.
#include "engines/triangular/look_ahead_planner.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <random>
#include <utility>

#include "engines/triangular/resampler.hpp"
#include "engines/triangular/tuning.hpp"
#include "kernels/unit_vectors.hpp"
#include "linalg/norms.hpp"
#include "linalg/rounding.hpp"
#include "linalg/small_cholesky.hpp"
#include "sdp/random_rows.hpp"

namespace bqpgap {
namespace {

namespace tuning = triangular::tuning;

/// The free variables are the first `free_` of every array, and the next to be fixed is moved last.
class Descent {
public:
    Descent(const Matrix& M, const Matrix& inverse, double radius, Isa isa)
        : isa_(isa),
          unit_(binary_scale(largest_entry(M))),
          radius_(float(radius / unit_)),
          free_(M.rows()),
          stride_(kernels::padded_order(free_ + 1)),
          rank_(free_ <= tuning::most_size_for_small_rank ? kernels::padding
                                                          : 2 * kernels::padding),
          M_(free_ * stride_),
          inverse_(M_.size()),
          scaled_(M_.size()),
          V_(stride_ * rank_),
          minimisers_(free_ * room),
          next_(minimisers_.size()) {
        for (int j = 0; j < free_; ++j) {
            variables_.push_back({.name = j, .diagonal = float(M(j, j) / unit_)});
            for (int i = 0; i < free_; ++i) {
                M_[j * stride_ + i] = i == j ? 0 : float(M(i, j) / unit_);
                inverse_[j * stride_ + i] = float(inverse(i, j) * unit_);
            }
        }
        std::minstd_rand random;
        fill_random_rows(V_, free_, rank_, random);
    }

    double population() const { return resampler_.population(); }

    /// Fixes the next variable, and returns it.
    int fix_next() {
        const auto load = [](const Variable& v) {
            return v.diagonal - tuning::weight_in_order * v.weight;
        };
        const auto free = std::span(variables_).first(free_);
        move_last(int(std::ranges::max_element(free, {}, load) - free.begin()));
        --free_;
        const float* column = &inverse_[free_ * stride_];
        // Rounding may have eaten the pivot. The plan is then poor, and its estimate will say so.
        const float pivot = 1 / std::max(column[free_], 1e-12F);
        std::vector<float> slopes(free_);
        for (int j = 0; j < free_; ++j) {
            const float slope = slopes[j] = std::clamp(column[j] * pivot, -1e3F, 1e3F);
            for (int i = 0; i < free_; ++i) inverse_[j * stride_ + i] -= slope * column[i];
        }
        if (count_ > 0) descend(pivot, slopes);
        return variables_[free_].name;
    }

    void fit_weights(int sweeps) {
        std::vector<float> roots(stride_), caps(free_), multipliers(free_);
        for (int j = 0; j < free_; ++j) {
            roots[j] = std::sqrt(variables_[j].distance + tuning::least_distance);
            caps[j] = variables_[j].diagonal * roots[j] * roots[j];
        }
        for (int j = 0; j < free_; ++j)
            for (int i = 0; i < stride_; ++i)
                scaled_[j * stride_ + i] = M_[j * stride_ + i] * roots[i] * roots[j];
        while (sweeps-- > 0)
            kernels::dispatch(isa_, [&]<Isa I> {
                kernels::sweep_rows<I>(scaled_.data(), {V_.data(), free_, stride_, rank_},
                                       tuning::fitting_momentum, multipliers.data(), caps.data());
            });
        for (int j = 0; j < free_; ++j)
            variables_[j].weight = (caps[j] - multipliers[j]) / (roots[j] * roots[j]);
    }

    std::vector<double> weights() const {
        std::vector<double> weights(variables_.size());
        for (int j = 0; j < free_; ++j) weights[variables_[j].name] = variables_[j].weight * unit_;
        return weights;
    }

private:
    static constexpr int room = tuning::planning_sample + 4;
    using Lane = std::array<float, room>;

    struct Variable {
        int name;
        float diagonal;
        float weight = 0;
        float distance = 1;  ///< The running mean of (1 - |ŷ|)².
    };

    static float squared_distance(float value) {
        return (1 - std::abs(value)) * (1 - std::abs(value));
    }

    void move_last(int j) {
        const int last = free_ - 1;
        if (j == last) return;
        const auto swap_rows = [&](AlignedVector<float>& A, int length) {
            std::swap_ranges(&A[j * length], &A[j * length] + length, &A[last * length]);
        };
        for (auto* A : {&M_, &inverse_}) {
            swap_rows(*A, stride_);
            for (int i = 0; i < free_; ++i)
                std::swap((*A)[i * stride_ + j], (*A)[i * stride_ + last]);
        }
        swap_rows(V_, rank_);
        swap_rows(minimisers_, room);
        std::swap(variables_[j], variables_[last]);
    }

    /// Replaces the sample by one of its children.
    void descend(float pivot, const std::vector<float>& slopes) {
        std::array<Lane, 2> moves{}, sums{}, bounds{};
        for (const int side : {0, 1}) {
            for (int node = 0; node < room; ++node) {
                const float move = moves[side][node] =
                    float(1 - 2 * side) - minimisers_[free_ * room + node];
                bounds[side][node] = sums[side][node] = sums_[node] + pivot * move * move;
            }
            for (int j = 0; j < free_; ++j) {
                const float weight = variables_[j].weight, slope = slopes[j];
                const float* row = &minimisers_[j * room];
                for (int node = 0; node < room; ++node)
                    bounds[side][node] +=
                        weight * squared_distance(row[node] + moves[side][node] * slope);
            }
        }
        // Both signs of y give the same x, so the first variable is +1.
        if (free_ + 1 == std::ssize(variables_)) bounds[1][0] = radius_;

        const auto drawn = resampler_.draw(bounds[0].data(), bounds[1].data(), radius_);
        count_ = static_cast<int>(drawn.size());
        Lane move{};
        std::array<int, room> parents{};
        for (int node = 0; node < count_; ++node) {
            const int parent = parents[node] = drawn[node].parent;
            sums_[node] = sums[drawn[node].side][parent];
            move[node] = moves[drawn[node].side][parent];
        }
        for (int j = 0; j < free_ && count_ > 0; ++j) {
            const float* from = &minimisers_[j * room];
            float* row = &next_[j * room];
            for (int node = 0; node < room; ++node)
                row[node] = from[parents[node]] + move[node] * slopes[j];
            const float total =
                std::transform_reduce(row, row + count_, 0.0F, std::plus(), squared_distance);
            float& distance = variables_[j].distance;
            distance += tuning::distance_step * (std::min(total / float(count_), 1.0F) - distance);
        }
        std::swap(minimisers_, next_);
    }

    Isa isa_;
    double unit_;
    float radius_;
    int free_, stride_, rank_;
    std::vector<Variable> variables_;
    /// M_FF with no diagonal, the inverse of M_FF, the matrix of the sweeps, and their factor.
    AlignedVector<float> M_, inverse_, scaled_, V_;

    Resampler resampler_{tuning::planning_sample};
    int count_ = 1;
    Lane sums_{};
    /// The ŷ of the sample, with a row for each variable.
    AlignedVector<float> minimisers_, next_;
};

}  // namespace

double look_ahead_cost(int n) { return 100.0 * n * n + 1.8 * n * n * n; }

std::optional<LookAheadPlan> plan_look_ahead(const Matrix& M, double radius, double& spent,
                                             Control& control) {
    Matrix inverse = M;
    if (!quick_cholesky(inverse, control) || !quick_cholesky_invert(inverse, control))
        return std::nullopt;
    Descent descent(M, inverse, radius, control.isa());
    LookAheadPlan plan;
    int stale = 0;
    for (int free = M.rows() - 1; free >= 0; --free) {
        if (control.should_stop()) return std::nullopt;
        plan.order.push_back(descent.fix_next());
        const double sweep_cost = 0.5 * free * free, proof_cost = 0.03 * free * free * free;
        const bool proves = ++stale == tuning::most_stale_levels ||
                            descent.population() * tuning::gain_per_node >
                                proof_cost + tuning::proving_sweeps * sweep_cost;
        const int warm_sweeps = proves ? tuning::proving_sweeps : tuning::ordering_sweeps;
        const int sweeps = plan.order.size() == 1 ? tuning::cold_sweeps : warm_sweeps;
        descent.fit_weights(sweeps);
        plan.weights.push_back(proves ? descent.weights() : std::vector<double>{});
        stale = proves ? 0 : stale;
        spent += 200.0 * free + (sweeps + 2) * sweep_cost + (proves ? proof_cost : 0);
    }
    return plan;
}

}  // namespace bqpgap
