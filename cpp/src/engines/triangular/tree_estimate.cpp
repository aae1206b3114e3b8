// A weighted sample of each level stands for the whole level (stochastic enumeration). Most of a
// tree hangs below its few nodes with small sums, so a uniform sample misses it. Instead, a node is
// drawn in inverse proportion to its rank by sum, which gives the best thousand, million and
// billion nodes like shares of the sample, and it is weighted back.
#include "engines/triangular/tree_estimate.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <random>
#include <utility>

#include "engines/triangular/node_block.hpp"
#include "engines/triangular/tuning.hpp"

namespace bqpgap {
namespace {

using triangular::tuning::sample_size;
/// Rounding can let the systematic draw take one node more than it was asked for.
constexpr int room = sample_size + kernels::widest_vector;
/// Ranks are read from a histogram of the sums.
constexpr int bins = triangular::tuning::sample_bins;
/// Beyond any budget, and far from overflow. Estimates above it are all the same to the caller.
constexpr double hopeless = 1e60;

class Sample {
public:
    Sample(const TriangularForm& form, float radius)
        : form_(form), radius_(radius), nodes_(form.levels(), room), next_(form.levels(), room) {
        nodes_.append(NodeBlock::root(form.level(0).diagonal), 0);
    }

    /// Moves to the level below `depth`, and returns the number of nodes estimated there.
    double descend(int depth) {
        kernels::dispatch(form_.isa(), [&]<Isa I> {
            kernels::score_children<I>(form_.level(depth), nodes_.nodes(), &sums_[0], &sums_[room]);
        });
        const double population = rank_children();
        adopt(draw(), depth);
        return population;
    }

private:
    struct Child {
        int index;  ///< Into `sums_`.
        int bin;
        double weight;
    };

    /// Lists the children inside the radius, and sets the chance of each unit of their weight.
    double rank_children() {
        const float scale = bins / radius_;
        std::ranges::transform(sums_, bins_.begin(),
                               [=](float sum) { return int(std::min(float(bins), sum * scale)); });
        int alive = 0;
        for (const int first : {0, room}) {
            for (int node = 0, end = nodes_.count; node < end; ++node) {
                const int bin = bins_[first + node];
                children_[alive] = {first + node, bin, weights_[node]};
                alive += bin < bins ? 1 : 0;
            }
        }
        alive_ = alive;
        chances_.fill(0);
        for (int k = 0; k < alive_; ++k) chances_[children_[k].bin] += children_[k].weight;
        double rank = 0, total = 0;
        for (double& entry : chances_) {
            if (entry == 0) continue;
            rank += entry;
            total += entry / rank;
            entry = 1 / rank;
        }
        for (double& entry : chances_)
            entry *= alive_ <= sample_size ? hopeless : sample_size / total;
        return rank;
    }

    /// Moves the drawn children to the front, and counts them. A child is drawn where the running
    /// sum of the chances passes a whole number. That is a coin toss, so no loop branches on it.
    int draw() {
        double total = double(random_() % 1024) / 1024;
        int drawn = 0;
        for (int k = 0, end = alive_, whole = 0; k < end; ++k) {
            const auto [index, bin, weight] = children_[k];
            const double chance = std::min(1.0, weight * chances_[bin]);
            children_[drawn] = {index, bin, weight / chance};
            total += chance;
            drawn += std::exchange(whole, int(total)) < int(total) ? 1 : 0;
        }
        return drawn;
    }

    /// Makes the first `count` children the nodes of the sample.
    void adopt(int count, int depth) {
        next_.count = 0;
        for (int node = 0; node < count; ++node) {
            const auto [index, bin, weight] = children_[node];
            next_.append(nodes_, index % room);
            next_.set_sum(node, sums_[index]);
            next_.set_bit(node, depth, index < room);
            weights_[node] = weight;
        }
        std::swap(nodes_, next_);
    }

    const TriangularForm& form_;
    float radius_;
    NodeBlock nodes_, next_;
    std::vector<double> weights_ = std::vector<double>(room, 1);
    std::vector<float> sums_ = std::vector<float>(2 * room);
    std::vector<int> bins_ = std::vector<int>(2 * room);
    std::vector<Child> children_ = std::vector<Child>(2 * room);
    int alive_ = 0;
    std::array<double, bins> chances_{};
    std::minstd_rand random_;
};

}  // namespace

double estimate_search(const TriangularForm& form, double cutoff) {
    const float radius = form.radius(cutoff);
    if (radius == 0) return 0;
    Sample sample(form, radius);
    double cost = 0, population = 1;
    for (int depth = 1; depth < form.levels() && population > 0 && cost < hopeless; ++depth) {
        cost += population * form.node_cost(depth);
        population = sample.descend(depth);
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
