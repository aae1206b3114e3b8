// A graph that is too large for one factorisation is bounded in two halves. The terms between the
// halves are bounded one by one, so little is lost where few edges cross.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "bqpgap/control.hpp"
#include "linalg/sparse.hpp"

namespace bqpgap {

struct Piece {
    std::vector<int> vertices;
    SparseSymmetric graph;  ///< Among those vertices, in their order.
};

struct Bisection {
    std::array<Piece, 2> halves;
    SparseSymmetric crossing;  ///< The other edges, numbered as in the whole graph.
};

/// The first half of the vertices in breadth-first order, and the second. Nothing, if `control`
/// stops the work.
std::optional<Bisection> bisect(const SparseSymmetric& C, Control& control);

}  // namespace bqpgap
