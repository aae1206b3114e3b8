// Good points from the LP, with no proof.
#pragma once

#include <random>

#include "engines/cycles/relaxation.hpp"
#include "engines/engine.hpp"

namespace bqpgap::cycles {

/// Rounds z on a spanning tree, improves that by tabu search, and recombines it with the best
/// point.
class Rounding {
public:
    explicit Rounding(const Problem& whole) : whole_(whole) {}

    /// Hands its points to the target, and returns the cost. `rest` is the problem of `lp`.
    double run(const Relaxation& lp, const Problem& rest, const Target& target, Control& control);

private:
    Graph whole_;
    std::mt19937_64 random_;
};

}  // namespace bqpgap::cycles
