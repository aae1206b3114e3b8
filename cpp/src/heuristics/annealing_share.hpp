// The roundings of a relaxation are poor while its bound is weak. So a share of the work of an
// engine for rows goes to annealing on the whole problem, in runs that grow.
#pragma once

#include <optional>

#include "heuristics/chain_annealer.hpp"

namespace bqpgap {

class AnnealingShare {
public:
    struct Run {
        std::optional<Point> x;
        double cost = 0;
    };

    /// The problem outlives it.
    explicit AnnealingShare(const Problem& problem)
        : problem_(problem), suits_(ChainAnnealer::suits(problem)) {}

    bool suits() const { return suits_; }
    /// Earns its share of `work`, and makes a run if that pays for one. See `ChainAnnealer::run`.
    Run follow(double work, Point start, double warmth, Control& control);

private:
    const Problem& problem_;
    bool suits_;
    std::optional<ChainAnnealer> annealer_;
    double earned_ = 0, spent_ = 0;
};

}  // namespace bqpgap
