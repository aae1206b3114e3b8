#include "engines/elimination/closing.hpp"

#include <algorithm>

#include "engines/elimination/listing.hpp"
#include "runtime/assert.hpp"

namespace bqpgap::elimination {

Closing::Closing(const Subproblem& subproblem, const BucketTree& tree, Method method,
                 const Settings& settings)
    : subproblem_(subproblem), tree_(tree), method_(method), blocking_(settings.blocking) {
    const int last = tree.order.back();
    if (method == Method::rounded)
        rounded_ = rounded_to(4, subproblem.graph(), subproblem.weights(), last);
    lane_bytes_ = lane_bytes_for(subproblem.graph(), weights(), last);
    // A listing traces through any entry, so each table is one block.
    if (method == Method::listed) blocking_.block_bytes = std::size_t{1} << (outer_shift - 1);
}

const Schedule& Closing::schedule() {
    if (!schedule_)
        schedule_ = make_schedule(subproblem_.graph(), weights(), tree_, lane_bytes_, blocking_);
    return *schedule_;
}

double Closing::bytes() {
    if (method_ != Method::listed) return Tables::least_memory(schedule());
    return Tables::least_memory(schedule()) + lane_bytes_ * tree_.entries();
}

void Closing::run(double memory_cap, Control& control, Outcome& outcome) {
    Tables tables(schedule(), memory_cap, control);
    const double bound = method_ == Method::listed ? list(tables, control) : minimise(tables);
    outcome.bound = std::max(outcome.bound, bound);
    outcome.nodes += static_cast<std::int64_t>(tables.entries());
    outcome.cost += cost() * std::max(1.0, tables.entries() / tree_.entries());
}

double Closing::bound_from(Wide minimum) const {
    const double reference = subproblem_.value_below(Flips(subproblem_.graph().size()));
    const double bound = value_below(reference, weights(), minimum);
    subproblem_.job().on_bound(bound);
    return bound;
}

double Closing::minimise(Tables& tables) {
    const std::optional<Wide> minimum = tables.minimum();
    if (!minimum) return -infinity;
    const double bound = bound_from(*minimum);
    const Wide margin = weights().margin;
    if (bound >= subproblem_.job().target.cutoff()) return infinity;
    if (*minimum == 0 && margin == 0) {
        subproblem_.offer(Flips(subproblem_.graph().size()));
        return infinity;
    }
    // Any other point leaves the trace somewhere, and pays the regret there.
    bool has_rival = false;
    const Deviate watch = [&](Wide regret) {
        has_rival = has_rival || regret < margin;
        return false;
    };
    const std::optional<Flips> best = margin > 0 ? tables.trace(watch) : tables.trace();
    if (!best) return bound;
    BQPGAP_ASSERT(cut_weight(subproblem_.graph(), weights(), *best) == *minimum);
    subproblem_.offer(*best);
    return has_rival && bound < subproblem_.job().target.cutoff() ? bound : infinity;
}

double Closing::list(Tables& tables, Control& control) {
    Wide minimum = 0;
    const std::optional<std::vector<Record>> records = tables.record_all(minimum);
    if (!records) return -infinity;
    const double bound = bound_from(minimum);
    const Target& target = subproblem_.job().target;
    if (bound >= target.cutoff()) return infinity;
    // Values are measured from the first point, as the reference may be far larger than they are.
    std::optional<double> first;
    const auto wants = [&](Wide excess) {
        return (target.exhaustive || excess < weights().margin) &&
               value_below(*first, weights(), excess) < target.cutoff();
    };
    const auto take = [&](const Flips& flips) {
        if (!first) first = subproblem_.value_below(flips);
        subproblem_.offer(flips);
    };
    return list_points(schedule(), *records, {wants, take, target.exhaustive}, control) ? infinity
                                                                                        : bound;
}

}  // namespace bqpgap::elimination
