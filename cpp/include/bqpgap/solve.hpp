#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "bqpgap/control.hpp"
#include "bqpgap/problem.hpp"

namespace bqpgap {

struct SolveOptions {
    /// Stop once value - bound <= gap * |value|.
    double gap = 0;
    /// A point to start from. It is ignored if it is infeasible.
    std::optional<Point> start = std::nullopt;
};

struct Solution {
    Status status = Status::optimal;
    double bound = 0;      ///< Proven. Infinity for an infeasible problem.
    double sdp_bound = 0;  ///< Proven too, and never above `bound`.
    double value = infinity;
    std::optional<Point> x = std::nullopt;
    std::int64_t nodes = 0;        ///< Of the engines' own searches.
    std::int64_t subproblems = 0;  ///< Of the branch-and-bound above them.
};

/// The minimum, or the best point and the strongest bound when `control` stops the work first.
/// `optimal` says that no point is better in exact arithmetic. Terms that are all short decimals
/// may count as those. Where countless points are within rounding of the best, the status is
/// `bounded`.
Solution solve(const Problem& problem, const SolveOptions& options, Control& control);

struct Solutions {
    /// `optimal` if the search finished, `infeasible` if there is no point, or why it stopped.
    Status status = Status::optimal;
    std::vector<Point> points;  ///< Best first.
    bool truncated = false;     ///< Whether there are more than `limit`, or the search was stopped.
};

/// The best `limit` of the feasible points whose value is within `within` of the minimum.
Solutions solutions(const Problem& problem, double within, std::size_t limit, Control& control);

}  // namespace bqpgap
