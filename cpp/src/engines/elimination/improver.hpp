// A search by large neighbourhoods, which goes on from one job to the next.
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
    Random random_;
    double spent_ = 0;
    int rounds_ = 0, last_gain_ = 0;
};

}  // namespace bqpgap::elimination
