#include "sdp/low_rank_descent.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "linalg/tridiagonal.hpp"
#include "sdp/mixing_rows.hpp"
#include "sdp/tuning.hpp"

namespace bqpgap {
namespace {

/// Young's theory of over-relaxation: a `rate` above the momentum tells the slowest mode of the
/// Jacobi iteration, and that tells the best momentum.
double best_momentum(double momentum, double rate) {
    if (rate <= momentum) return momentum;
    const double jacobi = (rate + momentum) / ((1 + momentum) * std::sqrt(rate));
    return 2 / (1 + std::sqrt(std::max(1 - jacobi * jacobi, 0.0))) - 1;
}

/// Keeps the memory of the momentum to a tenth of the sweeps, as early rates are not yet steady.
double momentum_cap(int sweeps) { return 1 - 10.0 / (sweeps + 20); }

}  // namespace

double sweep_cost(const SparseSymmetric& C) {
    return sweep_work(C) / descent_speed / (is_swept_by_blocks(C) ? 2 : 1);
}

LowRankDescent::LowRankDescent(const SparseSymmetric& C, double work_limit, bool persist,
                               Control& control)
    : rows_(std::make_unique<MixingRows>(C, control.threads())),
      control_(control),
      sweep_limit_(std::clamp(work_limit / sweep_work(C), persist ? sdp::tuning::fewest_sweeps : 1,
                              sdp::tuning::most_sweeps)),
      persist_(persist) {}

LowRankDescent::~LowRankDescent() = default;

bool LowRankDescent::has_ended() const {
    return movement_ <= sdp::tuning::converged_movement || sweeps_ >= sweep_limit_ || hopeless_;
}

void LowRankDescent::run(double sweeps, Control& part) {
    while (!has_ended() && sweeps_ < sweeps && (sweeps_ == 0 || !part.should_stop())) {
        movement_ = rows_->sweep(momentum_, part);
        if (++sweeps_ == window_end_) revise_momentum();
    }
}

void LowRankDescent::revise_momentum() {
    if (sweeps_ == 1) {
        momentum_ = sdp::tuning::first_momentum;
    } else {
        const double fall = movement_ / window_movement_;
        const double rate = std::min(std::pow(fall, 1.0 / (sweeps_ - window_start_)), 1.0);
        hopeless_ = !persist_ && sweeps_ > sdp::tuning::trial_sweeps &&
                    movement_ * std::pow(rate, 2 * sweep_limit_) > sdp::tuning::converged_movement;
        // Near the best momentum the rate says little, and too much momentum looks the same.
        if (rate * rate > momentum_)
            momentum_ = std::max(momentum_,
                                 std::min(best_momentum(momentum_, rate), momentum_cap(sweeps_)));
    }
    window_start_ = sweeps_;
    window_end_ =
        sweeps_ + std::max(sdp::tuning::shortest_window, static_cast<int>(1 / (1 - momentum_)));
    window_movement_ = movement_;
}

Matrix LowRankDescent::factor() const { return rows_->factor(); }

LowRankSolution LowRankDescent::solution() {
    const bool converged = movement_ <= sdp::tuning::converged_movement;
    const auto goes_on = [&] {
        return rows_->order() <= largest_direct_order || !control_.should_stop();
    };
    if (converged || !goes_on()) return {rows_->multipliers(), factor(), converged, sweeps_};

    AlignedVector<double> unsettled = rows_->entries();
    for (int k = 0; k < sdp::tuning::settling_sweeps && goes_on(); ++k) rows_->sweep(0, control_);
    LowRankSolution settled{rows_->multipliers(), factor(), false, sweeps_};
    rows_->entries() = std::move(unsettled);
    return settled;
}

}  // namespace bqpgap
