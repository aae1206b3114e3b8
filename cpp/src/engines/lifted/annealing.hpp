// The relaxation's roundings are poor while its bound is weak, so a share of the engine's work goes
// to annealing on the whole problem, in runs that grow.
#pragma once

#include <optional>

#include "engines/engine.hpp"
#include "heuristics/chain_annealer.hpp"

namespace bqpgap::lifted {

class Annealing {
public:
    explicit Annealing(const Problem& problem) : problem_(problem) {}

    /// Earns its share of `work`, and makes a run if that pays for one. Returns the cost.
    double follow(double work, const Target& target, Control& control);

private:
    const Problem& problem_;
    std::optional<ChainAnnealer> annealer_;
    double earned_ = 0, spent_ = 0;
};

}  // namespace bqpgap::lifted
