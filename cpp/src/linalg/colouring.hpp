#pragma once

#include <vector>

#include "linalg/sparse.hpp"

namespace bqpgap {

/// The rows in a few ascending lists, such that no entry joins two rows of one list.
std::vector<std::vector<int>> colour_classes(const SparseSymmetric& C);

}  // namespace bqpgap
