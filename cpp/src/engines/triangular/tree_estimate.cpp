#include "engines/triangular/tree_estimate.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engines/triangular/node_block.hpp"
#include "engines/triangular/resampler.hpp"
#include "engines/triangular/row_pool.hpp"
#include "engines/triangular/tuning.hpp"

namespace bqpgap {
namespace {

using triangular::tuning::sample_size;
static_assert(sample_size < kernels::most_ahead);
/// Beyond any budget, and far from overflow. Estimates above it are all the same to the caller.
constexpr double hopeless = 1e60;

class Sample {
public:
    Sample(const TriangularForm& form, float radius)
        : form_(form),
          radius_(radius),
          nodes_(form.levels(), kernels::most_ahead),
          next_(form.levels(), kernels::most_ahead) {
        nodes_.append(NodeBlock::root(form.level(0).diagonal), 0);
        if (const LookAhead* ahead = form.look_ahead()) rows_ = RowPool::holding(ahead->root());
    }

    /// Moves to the level below `depth`, and returns the number of nodes estimated there.
    double descend(int depth) {
        const LookAhead* ahead = form_.look_ahead();
        kernels::dispatch(form_.isa(), [&]<Isa I> {
            if (ahead != nullptr)
                kernels::score_ahead<I>(form_.level(depth), ahead->level(depth), nodes_.nodes(),
                                        rows_.with_vacancies(nodes_.count), children_);
            else
                kernels::score_children<I>(form_.level(depth), nodes_.nodes(), children_.sums[0],
                                           children_.sums[1]);
        });
        const auto& bounds = ahead != nullptr ? children_.bounds : children_.sums;
        next_.count = 0;
        for (const auto& child :
             resampler_.draw(bounds[0], bounds[1], form_.limit(radius_, depth))) {
            const int node = next_.count;
            next_.append(nodes_, child.parent);
            next_.set_sum(node, children_.sums[child.side][child.parent]);
            next_.set_bit(node, depth, child.side == 0);
            next_.row(node) = std::exchange(children_.rows[child.side][child.parent], adopted);
        }
        for (int node = 0; ahead != nullptr && node < nodes_.count; ++node)
            for (const auto& rows : children_.rows)
                if (rows[node] != adopted) rows_.vacate(rows[node]);
        std::swap(nodes_, next_);
        return resampler_.population();
    }

private:
    static constexpr std::int32_t adopted = -1;

    kernels::Children children_{};
    const TriangularForm& form_;
    float radius_;
    NodeBlock nodes_, next_;
    RowPool rows_;
    Resampler resampler_{sample_size};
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
