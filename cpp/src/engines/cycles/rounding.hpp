// Good points from the LP, with no proof.
#pragma once

#include <random>

#include "engines/cycles/embedding.hpp"
#include "engines/cycles/relaxation.hpp"
#include "engines/engine.hpp"
#include "runtime/team.hpp"

namespace bqpgap::cycles {

/// Rounds z on a spanning tree or the vectors at a hyperplane, improves that by tabu search, and
/// recombines it with the best point.
class Rounding {
public:
    explicit Rounding(const Problem& whole) : whole_(whole) {}

    /// Sets aside this much cost for roundings.
    void earn(double cost) { credit_ += cost; }
    /// Rounds until that is used up, hands the points to the target, and returns the cost. `rest`
    /// is the problem of `lp`, and `vectors` may be null.
    double spend(const Relaxation& lp, const Embedding* vectors, const Problem& rest,
                 const Target& target, bool at_least_once, Team& team, Control& control);

private:
    /// One rounding on each thread.
    double run(const Relaxation& lp, const Embedding* vectors, const Problem& rest,
               const Target& target, Team& team, Control& control);

    double credit_ = 0;
    Graph whole_;
    std::mt19937_64 random_;
};

}  // namespace bqpgap::cycles
