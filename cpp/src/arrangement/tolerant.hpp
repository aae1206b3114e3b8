// Arithmetic for rounded data: what a small move of the planes could make 0 counts as 0.
#pragma once

#include <span>

#include "arrangement/reduced.hpp"

namespace bqpgap::arrangement {

Reduced reduce_tolerantly(const Matrix& A, std::span<const double> b, double tolerance, Halve halve,
                          StopPoller& poller);

/// Sets each radius to how far the entry moves, to first order, when every plane moves by
/// `tolerance`. A row is a combination of the variables' planes, so it moves by the sum of its
/// coefficients; a column is a vector, whose length is the largest value of a plane on it.
void set_tolerant_radii(Dictionary& table, double tolerance);

}  // namespace bqpgap::arrangement
