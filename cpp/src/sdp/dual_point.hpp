// From multipliers to a proven bound. With C the homogeneous matrix and S = C + diag(y), every
// point has f = constant + x'Sx - sum(y), so a semidefinite S proves constant - sum(y).
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "bqpgap/control.hpp"
#include "bqpgap/problem.hpp"
#include "linalg/sparse.hpp"

namespace bqpgap {

/// Q with a zero diagonal.
SparseSymmetric coupling_graph(const Problem& problem);

/// C = [Q c; c' 0] with a zero diagonal, or just Q when c = 0.
SparseSymmetric homogeneous_graph(const Problem& problem);
/// The same, or nothing if `control` stops the copy of a large problem.
std::optional<SparseSymmetric> homogeneous_graph(const Problem& problem, Control& control);

/// y - floor, rounded up: feasible when no eigenvalue of C + diag(y) is below `floor`.
std::vector<double> lift(std::vector<double> y, double floor);

/// The absolute row sums, rounded up. They are feasible, and bound each term on its own.
std::vector<double> dominant_multipliers(const SparseSymmetric& C);
/// Those of the homogeneous graph, in one pass over the problem.
std::vector<double> dominant_multipliers(const Problem& problem);

/// What a feasible y proves, less the problem's uncertainty.
double dual_bound(const Problem& problem, std::span<const double> y);

}  // namespace bqpgap
