// The three ways in which tables settle a subproblem.
#pragma once

#include <optional>

#include "engines/elimination/elimination_engine.hpp"
#include "engines/elimination/subproblem.hpp"
#include "engines/elimination/tables.hpp"

namespace bqpgap::elimination {

enum class Method {
    /// Lanes of 32 bits, for weights that need more. They close the subproblem if their minimum is
    /// above the cutoff, or the only point within the margin of rounding.
    rounded,
    /// The subproblem's own weights. If those are rounded too, the same holds.
    exact,
    /// Every point that may be wanted, from tables that are all kept.
    listed,
};

class Closing {
public:
    Closing(const Subproblem& subproblem, const BucketTree& tree, Method method,
            const Settings& settings);

    /// In nominal nanoseconds, if no trace is needed.
    double cost() const { return tree_.cost(lane_bytes_); }
    /// The least memory that it runs in.
    double bytes();
    /// Sets the bound and adds to the cost and the nodes. Throws std::bad_alloc.
    void run(double memory_cap, Control& control, Outcome& outcome);

private:
    const Weights& weights() const { return rounded_ ? *rounded_ : subproblem_.weights(); }
    const Schedule& schedule();
    double minimise(Tables& tables);
    double list(Tables& tables, Control& control);
    double bound_from(Wide minimum) const;

    const Subproblem& subproblem_;
    const BucketTree& tree_;
    Method method_;
    Blocking blocking_;
    std::optional<Weights> rounded_;
    int lane_bytes_ = 1;
    std::optional<Schedule> schedule_;
};

}  // namespace bqpgap::elimination
