#include "engines/triangular/engine.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engines/triangular/planned_search.hpp"
#include "engines/triangular/tuning.hpp"
#include "heuristics/local_search.hpp"
#include "model/dense_form.hpp"
#include "model/partial.hpp"
#include "model/range.hpp"
#include "sdp/lagrangian.hpp"
#include "sdp/products.hpp"
#include "sdp/relaxation.hpp"

namespace bqpgap::triangular {
namespace {

/// The root looked ahead, so a node with no warm start does too, and tries no triangles first.
constexpr int ahead_mode = 1;

struct Start : WarmStart {
    Start(Restriction where, const Planner& planner)
        : restriction(std::move(where)),
          dual(planner.warm_start()),
          looks_ahead(planner.looks_ahead()) {}
    std::size_t bytes() const override {
        return dual.dual.bytes() + sizeof(int) * restriction.size();
    }

    Restriction restriction;
    DualStart dual;
    bool looks_ahead;
};

DualStart inherited(const Job& job) {
    if (job.start == nullptr) return {};
    const auto& start = static_cast<const Start&>(*job.start);
    return start.dual.restricted(job.restriction.after(start.restriction));
}

Relation fixing(const Job& job, int free_variable) {
    return {job.restriction.representatives()[free_variable], job.restriction.size(), 1};
}

std::uint64_t seed_of(const Restriction& restriction) {
    std::uint64_t seed = 0;
    for (const std::int8_t value : restriction.fixed()) seed = 31 * seed + value;
    return seed;
}

void look_for_points(const Problem& rest, const Matrix& factor, double budget, const Target& target,
                     std::uint64_t seed, Control& control) {
    const double moves = tuning::moves_per_variable * rest.size();
    const double cost = moves * (60 + 0.6 * std::min(rest.size(), 1000)) *
                        (rest.is_constrained() ? tuning::constrained_move : 1);
    if (budget < cost || control.should_stop()) return;
    const int tries = static_cast<int>(budget / cost);
    if (auto x = round_and_improve(rest, factor, tries, std::int64_t(moves), seed, control))
        target.found(*x);
}

/// For a problem too large to plan: the plain SDP bound.
Outcome bound_by_sdp(const Job& job, const Target& target, Control& control) {
    const Problem& rest = job.rest();
    const auto relaxed = rest.constraints().empty() ? rest : relax_constraints(rest, control);
    if (!relaxed) return {infinity};
    if (control.should_stop()) return {};
    const Relaxation relaxation = solve_relaxation(*relaxed, control);
    const double cost = tuning::large_cost_per_variable * rest.size();
    look_for_points(rest, relaxation.factor, cost, target, seed_of(job.restriction), control);
    if (control.should_stop()) return {.bound = relaxation.bound, .cost = cost};
    return {
        .bound = relaxation.bound, .branch = fixing(job, heaviest_variable(rest)), .cost = cost};
}

/// The work on one node, which a budget may pause between two rounds.
struct Rounds {
    Restriction restriction;
    PlannedSearch search;
    /// A search of up to this cost is run whole.
    double largest_search;
    std::uint64_t seed;
    double round_start = 0;
    bool planned_anew = true;

    /// False once there is nothing more to do at this node.
    bool advance(const Job& job, const Target& target, Control& control) {
        Planner& planner = search.planner();
        if (!std::exchange(planned_anew, false)) planner.tighten(target.cutoff(), control);
        job.on_bound(search.bound());
        if (search.bound() >= target.cutoff() || control.should_stop()) return false;

        const double round = search.spent() - round_start, cutoff = target.cutoff();
        look_for_points(job.rest(), planner.factor(),
                        std::min(tuning::heuristic_share * planner.search_cost(), round / 3),
                        target, seed++, control);
        if (target.cutoff() < cutoff) planner.estimate(target.cutoff());
        if (!planner.worth_tightening() && planner.worth_looking_ahead()) {
            const double plain = planner.plan_cost();
            planner.look_ahead(target.cutoff(), control);
            largest_search *= planner.plan_cost() / plain;
        }
        // After a short round that is to be followed by another, the next plan comes as soon.
        const bool pays = !planner.worth_tightening() ||
                          round > tuning::least_truncated_round * planner.plan_cost();
        if (pays && planner.search_cost() > std::max(job.horizon, largest_search)) {
            search.run_truncated(target, tuning::truncated_share * round, control);
            job.on_bound(search.bound());
        }
        round_start = search.spent();
        if (planner.worth_tightening()) return search.bound() < target.cutoff();
        if (planner.search_cost() <= largest_search)
            search.run(target, tuning::overrun * largest_search, control);
        return false;
    }
};

class TriangularEngine : public Engine {
public:
    TriangularEngine(const Problem& problem, Options options)
        : problem_(problem), options_(options), inequalities_(count_inequalities(problem)) {}

    double least_budget(const Job& job) override {
        const int n = job.restriction.free_count();
        if (n > max_dense_size) return tuning::large_cost_per_variable * n;
        if (!problem_.is_constrained()) return plan_cost(n);
        return tuning::constrained_plans * plan_cost(n) + products_cost(problem_.constraints(), n) +
               tuning::lagrangian_cost * std::pow(inequalities_, 3);
    }

    bool is_favourite(const Job& job) override {
        const Problem& rest = job.rest();
        const bool sparse = double(rest.nonzeros()) <= tuning::sparse_degree * rest.size();
        return !rest.is_constrained() &&
               rest.size() <= (sparse ? tuning::sparse_favourite_size : tuning::favourite_size);
    }

    Outcome work(const Job& job, Control& control) override {
        const Target target{job.target.cutoff,
                            [&](const Point& x) { job.target.found(job.restriction.lift(x)); }};
        if (job.restriction.free_count() > max_dense_size)
            return bound_by_sdp(job, target, control);

        std::optional<Rounds> rounds;
        if (paused_ && paused_->restriction.codes() == job.restriction.codes())
            rounds = std::exchange(paused_, std::nullopt);
        const double cost_before = rounds ? rounds->search.spent() : 0;
        const std::int64_t nodes_before = rounds ? rounds->search.nodes() : 0;
        if (!rounds) {
            auto planner = Planner::make(job.rest(), inherited(job), options_.triangles, control);
            if (!planner) return {infinity};
            const auto* start = static_cast<const Start*>(job.start);
            const bool ahead = start != nullptr ? start->looks_ahead : job.mode == ahead_mode;
            if (planner->bound() >= target.cutoff() ||
                !planner->plan(target.cutoff(), control, ahead))
                return {.bound = planner->bound(),
                        .branch = fixing(job, heaviest_variable(job.rest())),
                        .cost = planner->spent()};
            const double largest = options_.search_limit *
                                   (ahead ? tuning::largest_search_ahead : tuning::largest_search) *
                                   planner->spent();
            rounds = Rounds{job.restriction, PlannedSearch(std::move(*planner)), largest,
                            seed_of(job.restriction)};
        } else {
            rounds->search.planner().estimate(target.cutoff());
        }

        PlannedSearch& search = rounds->search;
        bool more = rounds->advance(job, target, control);
        while (more && search.spent() - cost_before < job.budget)
            more = rounds->advance(job, target, control);
        Outcome outcome{.bound = search.bound(),
                        .nodes = search.nodes() - nodes_before,
                        .cost = search.spent() - cost_before};
        if (outcome.bound >= target.cutoff() || control.should_stop()) return outcome;

        const Planner& planner = search.planner();
        outcome.start = std::make_shared<const Start>(job.restriction, planner);
        if (more) {
            paused_ = std::move(rounds);
            return outcome;
        }
        outcome.branch = fixing(job, planner.branch());
        outcome.forecast = planner.forecast();
        outcome.mode = planner.looks_ahead() ? ahead_mode : 0;
        return outcome;
    }

private:
    const Problem& problem_;
    Options options_;
    int inequalities_;
    std::optional<Rounds> paused_;
};

}  // namespace

EngineKind kind(Options options) {
    return {"triangular",
            [options](const Problem& problem) {
                return std::make_unique<TriangularEngine>(problem, options);
            },
            false, false};
}

}  // namespace bqpgap::triangular
