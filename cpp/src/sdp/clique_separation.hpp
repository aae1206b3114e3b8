#pragma once

#include <random>
#include <vector>

#include "bqpgap/control.hpp"
#include "model/triangle.hpp"

namespace bqpgap {

/// The slack of a clique at X, of which only the upper triangle is read. Its rows are `stride`
/// apart.
inline float slack(const Clique& clique, const float* X, int stride) {
    float total = 0.5F * float(clique.size - 1);
    clique.for_each_pair([&](int i, int j, float sign) { total += sign * X[i * stride + j]; });
    return total;
}

/// Adds cliques that X violates to the sorted `cliques`, and keeps them sorted. They come from
/// local search, mostly from those that are there. X is whole, with rows of length `padded`.
void add_violated_cliques(std::vector<Clique>& cliques, const float* X, int n, int padded,
                          std::minstd_rand& random, Control& control);

}  // namespace bqpgap
