// The record of a presolve. Each step can be undone on a point, and a new rule adds one kind.
#pragma once

#include <array>
#include <variant>
#include <vector>

#include "bqpgap/problem.hpp"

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

    void undo(Point& y) const;
    void apply(Point& y) const;
};

/// A vertex of degree 3 is replaced by a triangle on its neighbours.
struct Star {
    int vertex = 0;
    std::array<int, 3> neighbours{};
    /// Its best value when the first neighbour is 1, by whether each of the other two is.
    std::array<std::array<std::int8_t, 2>, 2> best{};

    void undo(Point& y) const;
    void apply(Point& /*y*/) const {}
};

/// A block gets its own copy of the one vertex that joins it to the rest. Negating a block's point
/// keeps its value, so the two can always be made to agree.
struct Split {
    int vertex = 0;
    int copy = 0;
    std::vector<int> members;  ///< The block's other vertices.

    void undo(Point& y) const;
    void apply(Point& y) const { y[copy] = y[vertex]; }
};

using Step = std::variant<Merge, Star, Split>;

/// Takes a point of the reduced graph to one of the original with the same value.
void postsolve(const std::vector<Step>& steps, Point& y);
/// Takes a point of the original graph to one of the reduced that is no worse.
void replay(const std::vector<Step>& steps, Point& y);

}  // namespace bqpgap
