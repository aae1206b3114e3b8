#include "heuristics/annealing_share.hpp"

#include <algorithm>
#include <utility>

#include "heuristics/tuning.hpp"

namespace bqpgap {

AnnealingShare::Run AnnealingShare::follow(double work, Point start, double warmth,
                                           Control& control) {
    namespace tuning = heuristics::tuning;
    earned_ += tuning::annealing_share * work;
    const double n = problem_.size(), budget = earned_ - spent_;
    const double least = std::clamp(tuning::annealing_growth * spent_, tuning::shortest_cooling * n,
                                    tuning::longest_cooling * n);
    if (!suits_ || budget < warmth * least) return {};
    if (!annealer_) annealer_.emplace(problem_, 1);
    spent_ = earned_;
    return {annealer_->run(std::move(start), warmth, budget, control), budget};
}

}  // namespace bqpgap
