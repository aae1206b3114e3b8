#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>

#include "engines/triangular/planner.hpp"
#include "engines/triangular/search.hpp"

namespace bqpgap {

/// Runs the searches of a planner that has a plan, and keeps what they prove and cost.
class PlannedSearch {
public:
    explicit PlannedSearch(Planner planner) : planner_(std::move(planner)) {}

    Planner& planner() { return planner_; }

    /// Searches up to the cutoff. True if that finished within `budget`.
    bool run(const Target& target, double budget, Control& control);
    /// Searches as far towards the cutoff as about `budget` allows, which raises the bound.
    void run_truncated(const Target& target, double budget, Control& control);

    /// Every feasible point with f(x) below this has been passed to a target.
    double bound() const { return std::max(searched_, planner_.bound()); }
    /// Planning included.
    double spent() const { return cost_ + planner_.spent(); }
    std::int64_t nodes() const { return nodes_; }

private:
    Planner planner_;
    double searched_ = -infinity;
    double cost_ = 0;
    std::int64_t nodes_ = 0;
};

}  // namespace bqpgap
