// A weighted sample of each level stands for the whole level (stochastic enumeration). Most of a
// tree hangs below its few nodes with small sums, so a uniform sample misses it. Nodes are drawn
// in proportion to a power of the radius they have left, and weighted back.
#include "search/tree_estimate.hpp"

#include <algorithm>
#include <cmath>
#include <random>

#include "runtime/tune.hpp"
#include "search/node_block.hpp"

namespace bqpgap {
namespace {

#define sample_size int(TUNE(sample, 128))
/// Beyond any budget, and far from overflow. Estimates above it are all the same to the caller.
constexpr double hopeless = 1e60;

/// The fourth power gave the least spread. The offset keeps every weight finite.
float promise(float sum, float inverse_radius) {
    const float left = 1.02F - sum * inverse_radius;
    return left > 0.02F ? left * left * left * left : 0;
}

}  // namespace

double estimate_search(const TriangularForm& form, double cutoff) {
    const float radius = form.radius(cutoff);
    if (radius == 0) return 0;
    // Rounding can let the systematic draw take one node more than it was asked for.
    const int room = sample_size + 2 * kernels::widest_vector;
    NodeBlock parents(form.levels(), room), children(form.levels(), room);
    parents.append(NodeBlock::root(form.level(0).diagonal, 1), 0);
    std::vector<float> sums(2 * room), chances(2 * room), weights(room, 1), next_weights(room);
    std::minstd_rand random;

    double cost = 0, unit = 1;  // A node stands for unit * weight nodes of the tree.
    for (int depth = 1; depth < form.levels() && parents.count > 0 && cost < hopeless; ++depth) {
        kernels::dispatch(form.isa(), [&]<Isa I> {
            kernels::score_children<I>(form.level(depth), parents.nodes(), &sums[0], &sums[room]);
        });
        float weight = 0, total = 0;
        int alive = 0;
        for (int node = 0; node < parents.count; ++node) {
            const float plus = weights[node] * promise(sums[node], 1 / radius);
            const float minus = weights[node] * promise(sums[room + node], 1 / radius);
            chances[node] = plus;
            chances[room + node] = minus;
            weight += weights[node];
            total += plus + minus;
            alive += int(plus > 0) + int(minus > 0);
        }
        cost += unit * weight * form.node_cost(depth);

        const float factor = alive <= sample_size ? 1e30F : float(sample_size) / total;
        const float rescale = 1 / weight;
        float drawn = float(random() % 1024) / 1024;
        children.count = 0;
        for (const int first : {0, room}) {
            const std::int32_t bit = first == 0 ? 1 << depth % kernels::word_bits : 0;
            for (int node = 0; node < parents.count; ++node) {
                const float chance = std::min(1.0F, factor * chances[first + node]);
                if ((drawn += chance) < 1) continue;
                drawn -= 1;
                const int child = children.count;
                children.append(parents, node);
                children.set_sum(child, sums[first + node]);
                children.words(child)[depth / kernels::word_bits * children.stride()] |= bit;
                next_weights[child] = weights[node] * rescale / chance;
            }
        }
        unit *= weight;
        std::swap(parents, children);
        std::swap(weights, next_weights);
    }
    return cost;
}

double affordable_cutoff(const TriangularForm& form, double cutoff, double budget) {
    // The secant method, on log cost as a function of log radius. It is near linear, and steep.
    double radius = cutoff - form.base(), slope = 20, last_radius = 0, last_excess = 0;
    for (int step = 0; step < 8; ++step) {
        const double excess = std::log((1 + estimate_search(form, form.base() + radius)) / budget);
        if (step == 0 && excess <= 0) return cutoff;
        if (step > 0)
            slope = std::clamp((excess - last_excess) / std::log(radius / last_radius), 4.0, 60.0);
        last_radius = radius;
        last_excess = excess;
        radius *= std::exp(-excess / slope);
        if (std::abs(excess) < 1.5) break;
    }
    return std::min(cutoff, form.base() + radius);
}

}  // namespace bqpgap
