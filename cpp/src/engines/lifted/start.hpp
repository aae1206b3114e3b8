// An iterate as the tree keeps it, and its passage to a subproblem.
#pragma once

#include <utility>
#include <vector>

#include "engines/engine.hpp"
#include "engines/lifted/admm.hpp"

namespace bqpgap::lifted {

/// How the work on one node has gone, so that it can be paused.
struct History {
    std::vector<double> bounds;  ///< The best so far, after each round.
    bool cold = true;            ///< Whether the node began with no iterate.
    /// How far the estimates of the search have been too low.
    double distrust = 1;
    /// Whether the iterate is a round ahead of the bounds, and what its last round cost.
    bool ahead = false;
    double iteration_cost = 0;
};

class Start : public WarmStart {
public:
    Start(Restriction where, Point polarity, const Iterate& iterate, History history);

    std::size_t bytes() const override;
    /// For the model of a restriction that implies this one's.
    Iterate iterate(const Restriction& restriction, const Model& model) const;
    History history(const Restriction& restriction) const;

private:
    Restriction restriction_;
    Point polarity_;
    /// The lower triangles, column by column. The dual is over the penalty.
    std::vector<float> primal_, dual_;
    std::vector<std::pair<CutKey, double>> cuts_;
    double penalty_;
    History history_;
};

}  // namespace bqpgap::lifted
