#include "engines/triangular/resampler.hpp"

#include <algorithm>
#include <utility>

namespace bqpgap {

/// Lists the children below the limit and counts them, and reads their ranks from a histogram.
int Resampler::rank_children(const float* plus, const float* minus, float limit) {
    constexpr int bins = triangular::tuning::sample_bins;
    const float scale = bins / limit;
    int alive = 0;
    for (const int side : {0, 1}) {
        const float* bounds = side == 0 ? plus : minus;
        for (int node = 0, end = count_; node < end; ++node) {
            const int bin = int(std::min(float(bins), bounds[node] * scale));
            children_[alive] = {node, side, bin, weights_[node]};
            alive += bin < bins ? 1 : 0;
        }
    }
    chances_.fill(0);
    for (int k = 0; k < alive; ++k) chances_[children_[k].bin] += children_[k].weight;
    double rank = 0, total = 0;
    for (double& entry : chances_) {
        if (entry == 0) continue;
        rank += entry;
        total += entry / rank;
        entry = 1 / rank;
    }
    constexpr double certain = 1e200;
    for (double& entry : chances_) entry *= alive <= size_ ? certain : size_ / total;
    population_ = rank;
    return alive;
}

std::span<const Resampler::Child> Resampler::draw(const float* plus, const float* minus,
                                                  float limit) {
    const int alive = rank_children(plus, minus, limit);
    // A child is drawn where the running sum of the chances passes a whole number. That is a coin
    // toss, so no loop branches on it.
    double total = double(random_() % 1024) / 1024;
    int drawn = 0;
    for (int k = 0, whole = 0; k < alive; ++k) {
        Child child = children_[k];
        const double chance = std::min(1.0, child.weight * chances_[child.bin]);
        child.weight /= chance;
        children_[drawn] = child;
        total += chance;
        drawn += std::exchange(whole, int(total)) < int(total) ? 1 : 0;
    }
    count_ = drawn;
    for (int node = 0; node < drawn; ++node) weights_[node] = children_[node].weight;
    return std::span(children_).first(drawn);
}

}  // namespace bqpgap
