#pragma once

#include <vector>

#include "engines/lifted/cuts.hpp"

namespace bqpgap::lifted {

/// Drops the cuts with no multiplier, and adds those that `moments` breaks most. That is the
/// symmetric matrix of the z_i z_j, of order n. Returns the cost.
double separate(const Model& model, const Matrix& moments, bool triangles, std::vector<Cut>& cuts);

}  // namespace bqpgap::lifted
