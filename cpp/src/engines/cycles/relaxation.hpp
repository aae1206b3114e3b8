#pragma once

#include <cstddef>
#include <vector>

#include "engines/cycles/graph.hpp"
#include "engines/cycles/rows.hpp"
#include "model/restriction.hpp"

namespace bqpgap::cycles {

/// The LP of one subproblem, min weights'z over the z in [-1, 1]^edges that meet the rows, and a
/// primal and a dual point that need be neither feasible nor optimal.
struct Relaxation {
    Restriction restriction;
    Graph graph;
    Rows rows;
    std::vector<double> z;

    /// With no rows. `rest` is the problem that `restriction` leaves.
    static Relaxation start(const Restriction& restriction, const Problem& rest);

    /// Whether every point of `narrower` is one of this subproblem, so that the rows hold there.
    bool contains(const Restriction& narrower) const;
    /// The same LP on the contracted graph, with the rows that have a multiplier. That graph has
    /// the edges of `rest`, those that these rows need, and the `extra` ones.
    Relaxation contract(const Restriction& narrower, const Problem& rest,
                        std::vector<Edge> extra = {}) const;

    /// weights + A'multipliers, with no regard to rounding.
    std::vector<double> reduced_costs() const;
    /// f at z, which estimates the LP's value.
    double objective() const;
    /// z_edge = sign, in the variables of the whole problem.
    std::vector<Relation> relations(const std::vector<Entry>& values) const;
    std::size_t bytes() const;
};

}  // namespace bqpgap::cycles
