#include "engines/flow/flow_engine.hpp"

#include <algorithm>
#include <limits>

#include "engines/flow/roof_dual.hpp"
#include "engines/flow/tuning.hpp"
#include "linalg/rounding.hpp"
#include "model/terms.hpp"

namespace bqpgap::flow {
namespace {

/// When another flow is worth its cost.
struct Retry final : WarmStart {
    Retry(double variables, double budget) : fewer_than(variables), least_budget(budget) {}
    std::size_t bytes() const override { return sizeof(Retry); }

    double fewer_than;  ///< Free variables.
    double least_budget;
};

/// Whether a point may be passed over for one that the terms say is no worse. They cannot say so if
/// they stand for decimals that they only come near.
bool allows_dominance(const Job& job) {
    return !job.target.exhaustive && job.rest().residuals().reading_error == 0;
}

/// Offers the persistencies, with the best point's values for the other variables.
void offer(const Job& job, Point values, const Point& fallback) {
    if (std::ranges::count(values, 0) > 0) {
        const std::optional<Point> best = job.target.best();
        const Point others = best ? job.restriction.project(*best) : fallback;
        for (std::size_t i = 0; i < values.size(); ++i)
            if (values[i] == 0) values[i] = others[i];
    }
    job.target.found(job.restriction.lift(values));
}

class FlowEngine final : public Engine {
public:
    double least_budget(const Job& job) override {
        const auto* retry = dynamic_cast<const Retry*>(job.start);
        if (retry != nullptr && job.restriction.free_count() >= retry->fewer_than) return infinity;
        const Switching switching = greedy_switching(job.rest());
        if (!is_promising(job.rest(), switching)) return infinity;
        const bool doubled = switching.frustration > 0 || !allows_dominance(job);
        return std::max(retry != nullptr ? retry->least_budget : 0,
                        network_size(job.rest(), doubled) *
                            (tuning::element_cost + tuning::steps_per_element * tuning::step_cost));
    }

    Outcome work(const Job& job, Control& control) override {
        const Problem& rest = job.rest();
        const int n = rest.size();
        const bool dominance = allows_dominance(job);
        const Switching switching = greedy_switching(rest);
        const auto dual = roof_dual(rest, switching, !dominance, job.budget, control);

        const double margin = add_up(rest.residuals().declared, rest.residuals().reading_error);
        Outcome outcome{.bound = std::max(job.bound, add_down(dual->bound(), -margin)),
                        .cost = dual->cost()};
        const Outcome closed{.bound = infinity, .forecast = 0, .cost = outcome.cost};
        job.on_bound(outcome.bound);
        if (!dual->is_complete()) {
            const double budget = tuning::budget_growth * outcome.cost;
            if (switching.frustration == 0 && dominance) outcome.forecast = budget;
            outcome.start = std::make_shared<Retry>(infinity, budget);
            return outcome;
        }

        const Point values = dual->persistencies();
        offer(job, values, switching.signs);
        if (dominance && std::ranges::count(values, 0) == 0) return closed;

        // The persistencies turn a wanted point into a wanted point, so both kinds hold together.
        const double cutoff = job.target.cutoff();
        auto relations = dual->relations_below(cutoff < infinity ? add_up(cutoff, margin) : cutoff);
        if (!relations) return closed;
        for (int i = 0; dominance && i < n; ++i)
            if (values[i] != 0) relations->push_back({i, n, values[i]});
        const std::optional<Restriction> narrower = Restriction(n).with(*relations);
        if (!narrower) return closed;

        const std::vector<int> names = job.restriction.representatives();
        for (const auto [i, j, sign] : *relations)
            outcome.implied.push_back({names[i], names[j], sign});
        // What the persistencies leave has none of its own.
        const int left = narrower->free_count();
        outcome.start = std::make_shared<Retry>(left < n ? left : tuning::retry_share * n, 0);
        return outcome;
    }
};

}  // namespace

std::unique_ptr<Engine> make_engine(const Problem& problem) {
    const double most_arcs =
        network_size(problem, true) + 4 * static_cast<double>(problem.residuals().terms.size());
    if (problem.is_constrained() || most_arcs >= std::numeric_limits<int>::max()) return nullptr;
    const bool dense =
        static_cast<double>(problem.nonzeros()) > tuning::dense_degree * problem.size();
    if (dense && !is_promising(problem, greedy_switching(problem))) return nullptr;
    return std::make_unique<FlowEngine>();
}

}  // namespace bqpgap::flow
