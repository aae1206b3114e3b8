// A job as a weighted graph, whose reference point starts as the best one that is known.
#pragma once

#include "engines/elimination/graph.hpp"
#include "engines/engine.hpp"

namespace bqpgap::elimination {

class Subproblem {
public:
    explicit Subproblem(const Job& job);

    const Job& job() const { return job_; }
    const Problem& problem() const { return problem_; }
    const Graph& graph() const { return weighted_.graph; }
    const Weights& weights() const { return weighted_.weights; }
    const Point& reference() const { return reference_; }

    /// Between flips and points of the whole problem. A point outside the subproblem is projected.
    Point point_at(const Flips& flips) const;
    Flips flips_to(const Point& x) const;

    /// Hands the flipped reference to the target.
    void offer(const Flips& flips) const;
    void move_to(const Flips& flips);

    /// At most f at the flipped reference.
    double value_below(const Flips& flips) const;

private:
    const Job& job_;
    const Problem& problem_;
    Point reference_;
    WeightedGraph weighted_;
};

/// At most f at a point whose weight exceeds that of another by `excess`, if f is at least `value`
/// at the other.
double value_below(double value, const Weights& weights, Wide excess);

}  // namespace bqpgap::elimination
