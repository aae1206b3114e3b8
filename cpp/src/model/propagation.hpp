#pragma once

#include "bqpgap/control.hpp"
#include "bqpgap/problem.hpp"
#include "model/restriction.hpp"

namespace bqpgap {

/// Adds to `partial` the values that single constraints force, until there are no more or `control`
/// stops it. Every feasible completion has them. False if there is no feasible completion.
bool propagate(const Problem& problem, Point& partial, Control& control);

/// The values of `partial`, which is in the free variables of the restriction, as relations.
void add_fixings(const Restriction& restriction, const Point& partial,
                 std::vector<Relation>& relations);

}  // namespace bqpgap
