#pragma once

#include <memory>
#include <string>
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
    /// If there are any, only these parts of it are still open: see bundle.hpp.
    std::shared_ptr<const std::vector<Subproblem>> members = nullptr;
    /// What closing it is likely to cost, if an engine could tell.
    double forecast = infinity;

    std::size_t count() const { return members ? members->size() : 1; }
};

/// What is left of a tree.
struct Frontier {
    std::vector<Subproblem> open;
    std::string leader;  ///< The name of the engine that leads the branching, or empty.
    double cost = 0;     ///< Of all the work so far.
    int mode = 0;        ///< The leader's `Outcome::mode` at the root.
};

}  // namespace bqpgap
