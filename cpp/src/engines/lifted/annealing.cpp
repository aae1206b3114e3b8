#include "engines/lifted/annealing.hpp"

#include <algorithm>

#include "engines/lifted/tuning.hpp"

namespace bqpgap::lifted {

double Annealing::follow(double work, const Target& target, Control& control) {
    earned_ += tuning::annealing_share * work;
    const int n = problem_.size();
    const double budget = earned_ - spent_;
    const double least = std::clamp(tuning::annealing_growth * spent_, tuning::shortest_cooling * n,
                                    tuning::longest_cooling * n);
    if (budget < least || !ChainAnnealer::suits(problem_)) return 0;
    if (!annealer_) annealer_.emplace(problem_, 1);
    if (const auto x = annealer_->run(target.best().value_or(Point(n, -1)), budget, control))
        target.found(*x);
    spent_ = earned_;
    return budget;
}

}  // namespace bqpgap::lifted
