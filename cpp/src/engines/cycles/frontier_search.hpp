// Closes the gap that the semidefinite bound leaves, by dynamic programming along an order.
//
// It gives the vertices their values one by one, breadth first. The charges of frontier_form.hpp
// drop the prefixes that cannot reach the cutoff, and prefixes.hpp merges the rest. Branching meets
// each of the countless ties of a spin glass again in every subtree, and this meets it once.
#pragma once

#include <cstddef>
#include <span>

#include "engines/cycles/frontier_form.hpp"
#include "engines/engine.hpp"

namespace bqpgap::cycles {

struct FrontierResult {
    /// As in Outcome. The wanted points that it passes over are no better than one that it finds.
    double bound = -infinity;
    double cost = 0;
};

/// It holds at most `width` prefixes, and fewer as the budget runs out. Where there are more, it
/// looks only for the points below a lower level than the cutoff, and that is then the bound.
FrontierResult search_form(const FrontierForm& form, const Restriction& restriction,
                           const Target& target, std::size_t width, double budget,
                           Control& control);

/// Makes narrow searches from several corners, and then a wide one from the best. It does nothing
/// if the budget is too small for that. R + diag(diagonal) is semidefinite, and `seed` varies the
/// corners.
FrontierResult search_frontiers(const Relaxation& lp, std::span<const double> diagonal,
                                const Target& target, int seed, double budget, Control& control);

}  // namespace bqpgap::cycles
