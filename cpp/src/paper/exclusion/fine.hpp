#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "paper/exclusion/region.hpp"

namespace bqpgap {

/// What one thread of the exclusion search carries from box to box.
struct ExclusionPass {
    const LowRankForm& form;
    BestPoint& best;
    Control& control;
    double target = -infinity;  ///< Values up to this are of no interest.

    std::int64_t work = 0;  ///< The rows visited, over all boxes.
    std::int64_t next_poll = 0;
    bool stopped = false;
    /// If a maximiser was in a finished box, its value is at most this, or `threshold`, or
    /// `best` has been given it.
    double highest_dropped = -infinity;

    double threshold() const { return std::max(target, best.value()); }
    /// Counts work, and now and then asks whether to stop.
    void spend(std::int64_t rows);
};

/// Searches one part of `region` to the end, in double precision.
void search_finely(ExclusionPass& pass, const Region& region, std::vector<double> centre,
                   std::vector<double> half);

}  // namespace bqpgap
