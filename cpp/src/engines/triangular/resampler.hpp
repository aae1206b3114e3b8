// A weighted sample of each level stands for the whole level (stochastic enumeration). Most of a
// tree hangs below its few nodes with small bounds, so a uniform sample misses it. Instead, a node
// is drawn in inverse proportion to its rank by bound, which gives the best thousand, million and
// billion nodes like shares of the sample, and it is weighted back.
#pragma once

#include <array>
#include <random>
#include <span>
#include <vector>

#include "engines/triangular/tuning.hpp"

namespace bqpgap {

/// Draws the sample of each level from the children of the last. It starts with one node.
class Resampler {
public:
    struct Child {
        int parent;
        int side;  ///< 0 for +1, and 1 for -1.
        int bin;
        double weight;
    };

    /// Rounding can let a draw take one node more than `size`.
    explicit Resampler(int size) : size_(size), weights_(size + 1, 1), children_(2 * size + 2) {}

    /// Takes the bounds of both children of each node, of which those below `limit` count. The
    /// children that it returns are the nodes from then on.
    std::span<const Child> draw(const float* plus, const float* minus, float limit);
    /// The number of nodes that the sample stands for.
    double population() const { return population_; }

private:
    int rank_children(const float* plus, const float* minus, float limit);

    int size_;
    int count_ = 1;
    double population_ = 1;
    std::vector<double> weights_;
    std::vector<Child> children_;
    /// For each bin of the bounds, the chance of each unit of weight.
    std::array<double, triangular::tuning::sample_bins> chances_{};
    std::minstd_rand random_;
};

}  // namespace bqpgap
