#pragma once

#include <cstdint>
#include <limits>

#include "bqpgap/control.hpp"
#include "bqpgap/problem.hpp"

namespace bqpgap {

struct TriangularMinimum {
    double lower = 0;  ///< Proven.
    double value = 0;
    Point x;
    bool exact = false;  ///< Whether `lower` is `value` but for rounding.
};

/// The minimum of an unconstrained problem by triangular searches of growing radius, so that the
/// lower bound rises until `control` stops it or it has visited `node_budget` nodes.
TriangularMinimum triangular_minimum(
    const Problem& problem, Point start, Control& control,
    std::int64_t node_budget = std::numeric_limits<std::int64_t>::max());

}  // namespace bqpgap
