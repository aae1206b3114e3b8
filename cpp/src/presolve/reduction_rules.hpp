#pragma once

#include <array>
#include <variant>
#include <vector>

#include "bqpgap/control.hpp"
#include "presolve/reduction_graph.hpp"

namespace bqpgap {

/// Some minimiser has y_vertex = sign * y_anchor, so one of the two is merged into the other.
struct Merge {
    int vertex = 0;
    int anchor = 0;
    int sign = 0;
    bool keeps_anchor = true;
    /// A point that breaks the relation is mended at no cost by flipping `vertex`, along with
    /// `partner` if y_vertex * y_partner = partner_sign. That sign is 0 without a partner.
    int partner = 0;
    int partner_sign = 0;

    void lift(Point& y) const;
    void project(Point& y) const;
};

/// A vertex of degree 3 is replaced by a triangle on its neighbours.
struct Star {
    int vertex = 0;
    std::array<ReductionGraph::Edge, 3> edges;

    void lift(Point& y) const;
    void project(Point& /*y*/) const {}
};

/// One vertex removed. `lift` gives it its value, and `project` takes a point to one that is no
/// worse on the smaller graph.
using Elimination = std::variant<Merge, Star>;

/// Removes vertices, keeping the minimum, until no rule applies or `control` says to stop.
std::vector<Elimination> eliminate_vertices(ReductionGraph& graph, Control& control);

}  // namespace bqpgap
