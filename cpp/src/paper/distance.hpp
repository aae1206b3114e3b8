#pragma once

#include <span>

#include "bqpgap/low_rank.hpp"

namespace bqpgap {

/// If `rounded`, the entries of V and x0 are only the doubles next to those that are meant, and the
/// largest of each column of V is 0 or does not underflow. `lower` holds for those that are meant.
Distance distance(const Matrix& V, std::span<const double> x0, bool rounded, Method method,
                  Control& control);

}  // namespace bqpgap
