// The strongest search for good points of a problem without constraints. It proves nothing.
//
// It runs in epochs, each longer than the last and with a new population. An epoch starts by
// annealing random points, which also shows the best range of temperatures. Then children of two
// members are annealed from a lower temperature, which keeps most of what their parents share.
// Members must keep a distance that shrinks to nothing over the epoch, so the search is wide at
// first and narrow at the end.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <random>
#include <vector>

#include "bqpgap/control.hpp"
#include "heuristics/annealer.hpp"
#include "heuristics/population.hpp"

namespace bqpgap {

class Evolution {
public:
    /// `problem` must outlive it, and have a variable. This and `advance` throw Stopped if
    /// `control` says so.
    Evolution(const Problem& problem, std::uint64_t seed, Control& control);

    /// About what the set-up and the first `advance` cost, in nominal nanoseconds.
    static double first_cost(const Problem& problem);

    /// Anneals one batch on each thread, and returns the cost. `known` is a good point from
    /// elsewhere, which joins the population late in each epoch.
    double advance(const std::optional<Point>& known, Control& control);
    /// The best point of this epoch, after an `advance`.
    const Point& best() const { return population_.members().front().x; }

private:
    using Member = Population::Member;

    struct Batch {
        Cooling cooling;
        std::uint64_t seed = 0;
        std::vector<Member> members = {};
        double cost = 0;
    };

    void start_epoch();
    Batch plan_batch();
    void run_batch(Batch& batch, bool from_parents, Control& control) const;
    /// The local minimum that x leads to, by the exact weights.
    Member descend(Point x) const;
    void rate_trial(const Batch& batch);
    double progress() const { return bred_ / batches_; }

    StopPoller poller_;
    Landscape landscape_;
    std::unique_ptr<Annealer> annealer_;
    double member_cost_;
    /// Whether a child takes over each region in which its parent is better.
    bool crosses_;
    std::mt19937_64 random_;
    Population population_;

    // The epoch.
    double sweeps_, batches_;
    double bred_ = 0;
    /// All temperatures are multiplied by the scale. These are the ones still to try,
    std::vector<double> trials_;
    /// and this is the one with the least mean value.
    double scale_ = 1, scale_value_ = infinity;
};

}  // namespace bqpgap
