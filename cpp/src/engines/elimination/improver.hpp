// The search for better points, which goes on from one job to the next.
//
// Annealing gives points of generation 0. Whenever a generation has enough points, they are
// recombined into one of the next, and that one with the best so far.
#pragma once

#include "engines/elimination/orders.hpp"
#include "engines/elimination/subproblem.hpp"

namespace bqpgap::elimination {

class Improver {
public:
    /// Whether narrow subgraphs of this problem are large, and the search has not stalled.
    bool is_promising(const Problem& rest) const;
    double spent() const { return spent_; }

    /// Moves the subproblem's reference to points that are no worse, and offers the better ones.
    void improve(Subproblem& subproblem, double budget, Control& control);

private:
    /// Returns the generation that it ends in.
    std::size_t add_point(const Subproblem& subproblem, Control& control);

    Random random_;
    std::vector<std::vector<Point>> generations_;  ///< In the variables of the whole problem.
    double spent_ = 0;
    int rounds_ = 0, last_gain_ = 0;
};

}  // namespace bqpgap::elimination
