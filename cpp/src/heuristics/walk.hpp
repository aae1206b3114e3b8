// The state of a tabu search, in four forms that differ in how they find the best flip.
#pragma once

#include <cstdint>
#include <memory>

#include "bqpgap/isa.hpp"
#include "bqpgap/problem.hpp"
#include "heuristics/landscape.hpp"

namespace bqpgap {

/// A point that moves one flip at a time, and the variables that may not flip back yet.
class Walk {
public:
    virtual ~Walk() = default;

    /// Moves to x, which has these fields, with nothing tabu.
    virtual void start(const Point& x, const Fields& fields) = 0;
    /// The best variable to flip. A tabu one may be chosen if it gains more than `aspiration`.
    /// `salt` is a random number >= 0 that breaks ties.
    virtual int choose(std::int64_t aspiration, int salt) = 0;
    /// Flips x_i, makes it tabu for the next `tenure` < n choices, and returns the gain.
    virtual std::int64_t flip(int i, int tenure) = 0;
    virtual bool feasible() const { return true; }
};

/// O(n) a move, in vector instructions, and O(n^2) memory.
std::unique_ptr<Walk> dense_walk(const Landscape& landscape, Isa isa);
/// O(degree * log n) a move.
std::unique_ptr<Walk> sparse_walk(const Landscape& landscape);
/// O(n + the nonzeros of the constraints) a move.
std::unique_ptr<Walk> constrained_walk(const Landscape& landscape, const Problem& problem,
                                       StopPoller& poller);
/// O(degree * log n) a move, with a few constraints. Null if their columns are of too many kinds.
std::unique_ptr<Walk> grouped_walk(const Landscape& landscape, const Problem& problem,
                                   StopPoller& poller);

}  // namespace bqpgap
