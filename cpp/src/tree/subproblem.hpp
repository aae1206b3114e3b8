#pragma once

#include <memory>
#include <vector>

#include "engines/engine.hpp"

namespace bqpgap {

/// A node of the tree.
struct Subproblem {
    Restriction restriction;
    /// Every wanted point of it below this has been found.
    double bound = -infinity;
    /// One for each engine, or none at all. Any of them may be null.
    std::vector<std::shared_ptr<const WarmStart>> starts = {};
    int depth = 0;
};

}  // namespace bqpgap
