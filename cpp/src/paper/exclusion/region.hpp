// The boxes that the exclusion search starts from.
#pragma once

#include <vector>

#include "paper/exclusion/low_rank_form.hpp"

namespace bqpgap {

/// A box, and the order in which it and its parts are halved: the longest side first.
///
/// Its numbers have 8 significant bits, so the centres of its parts are exact in a float for 15
/// halvings of a side, and in a double for 44.
struct Region {
    std::vector<double> centre;
    std::vector<double> half;  ///< Half of each side.
    double norm1 = 0;          ///< Bounds |a|_1 + the sum of |W_ij z_j|, for z in the box.
    double norm2 = 0;          ///< Bounds |z|^2 in the box.
    double stretch = 1;  ///< About how many times longer W'x is than the point that stands for it.
};

/// Halves the longest side, and returns its axis.
int halve_longest(std::vector<double>& half);

/// Boxes that hold z = W'x for every x with F(x) >= `floor`. If the form is central, they hold a
/// multiple of each such z instead, and `floor` must be positive.
std::vector<Region> starting_regions(const LowRankForm& form, double floor);

}  // namespace bqpgap
