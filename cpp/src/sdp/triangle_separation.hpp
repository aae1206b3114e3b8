#pragma once

#include <vector>

#include "bqpgap/control.hpp"
#include "model/triangle.hpp"

namespace bqpgap {

/// Sorts the triangles, and merges equal ones by adding their multipliers.
void merge_triangles(std::vector<Triangle>& triangles);

/// Up to `limit` triangles that X violates most, one for each pair of variables at most.
/// X is as `kernels::gram_matrix` writes it.
std::vector<Triangle> violated_triangles(const float* X, int n, int padded, std::size_t limit,
                                         Control& control);

}  // namespace bqpgap
