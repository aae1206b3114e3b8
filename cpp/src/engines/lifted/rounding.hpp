// Points and branches from the primal matrix. `moments` is the symmetric matrix of the z_i z_j.
#pragma once

#include <random>

#include "engines/lifted/model.hpp"

namespace bqpgap::lifted {

/// Sets variables to 1 one at a time, each the likeliest given those before it, but for some
/// `noise`. It keeps the conflicts and the rows that cap a sum. The point need not be feasible.
Point round_moments(const Model& model, const Matrix& moments, double noise,
                    std::mt19937_64& random);

/// The variable whose value says most about the others, among those that are 0 in `forced`.
int branching_variable(const Matrix& moments, const Point& forced);

}  // namespace bqpgap::lifted
