#include "engines/lifted/lifted_engine.hpp"

#include <algorithm>
#include <memory>
#include <utility>

#include "engines/lifted/node.hpp"
#include "engines/lifted/rounding.hpp"
#include "engines/lifted/tuning.hpp"
#include "heuristics/annealing_share.hpp"
#include "model/propagation.hpp"
#include "model/range.hpp"

namespace bqpgap::lifted {
namespace {

class LiftedEngine : public Engine {
public:
    LiftedEngine(const Problem& problem, Options options)
        : problem_(problem), options_(options), annealing_(problem) {}

    double least_budget(const Job& job) override {
        const int n = job.restriction.free_count();
        if (n > tuning::most_variables || !(problem_.magnitude() < tuning::most_magnitude))
            return infinity;
        return tuning::decompositions_per_round * eigen_cost(n + 1) + pass_cost(n);
    }

    /// Several equalities are the groups of an assignment or a colouring as a rule. With few
    /// products the LP may do as well.
    bool is_favourite(const Job& job) override {
        const auto equalities =
            std::ranges::count(problem_.constraints(), true, &Constraint::equality);
        return equalities >= tuning::favourite_equalities &&
               double(problem_.nonzeros()) > 2 * tuning::favourite_products * problem_.size() &&
               job.restriction.free_count() <= tuning::most_variables;
    }

    Outcome work(const Job& job, Control& control) override {
        if (polarity_.empty()) polarity_ = choose_polarity(problem_);
        Outcome outcome{.cost = pass_cost(job.restriction.free_count())};
        Point partial(job.restriction.free_count());
        if (!propagate(job.rest(), partial, control))
            return {.bound = infinity, .cost = outcome.cost};
        add_fixings(job.restriction, partial, outcome.implied);
        const Restriction restriction = *job.restriction.with(outcome.implied);
        if (restriction.free_count() == 0 || control.should_stop()) return outcome;
        if (outcome.implied.empty())
            relax(job, restriction, job.rest(), outcome, control);
        else
            relax(job, restriction, job.rest().fix(partial), outcome, control);
        return outcome;
    }

private:
    double pass_cost(int n) const { return 8.0 * n * double(problem_.constraints().size() + n); }

    void relax(const Job& job, const Restriction& restriction, const Problem& rest,
               Outcome& outcome, Control& control) {
        const std::vector<int> variables = restriction.representatives();
        const Model model(rest, restriction.project(polarity_));
        // A bound above every value proves that no point is feasible, whatever the cutoff is.
        const Target target{[&] { return std::min(job.target.cutoff(), ceiling(rest)); },
                            [&](const Point& x) { job.target.found(restriction.lift(x)); }};
        const auto* start = static_cast<const Start*>(job.start);
        NodeWork node(rest, model, start ? start->iterate(restriction, model) : cold_iterate(model),
                      start ? start->history(restriction) : History{}, target, options_, control);

        const auto anneal = [&](double cost) {
            if (!options_.heuristics) return 0.0;
            Point best = job.target.best().value_or(Point(problem_.size(), -1));
            const AnnealingShare::Run run = annealing_.follow(cost, std::move(best), 1, control);
            if (run.x) job.target.found(*run.x);
            return run.cost;
        };
        bool open = true, shrunk = false;
        do {
            node.advance(anneal);
            open = node.bound() < target.cutoff();
            if (open) job.on_bound(node.bound());
            const auto left = double(std::ranges::count(node.forced(), 0));
            shrunk = left < tuning::restart_share * model.n;
        } while (open && !shrunk && !node.has_stalled() && node.spent() < job.budget &&
                 !control.should_stop());
        outcome.bound = open ? node.bound() : infinity;
        outcome.nodes = node.nodes();
        outcome.cost += node.spent();
        if (!open || control.should_stop()) return;

        outcome.start = std::make_shared<const Start>(restriction, model.polarity,
                                                      node.admm().iterate(), node.history());
        // Fixing a few variables would only make a paused node begin its history again.
        if (!shrunk && !node.has_stalled()) return;
        Point values = node.forced();
        for (int i = 0; i < model.n; ++i)
            values[i] = static_cast<std::int8_t>(values[i] * model.polarity[i]);
        add_fixings(restriction, values, outcome.implied);
        if (shrunk) return;
        const int i = branching_variable(node.admm().iterate().moments(), node.forced());
        outcome.branch = Relation{variables[i], restriction.size(), model.polarity[i]};
    }

    const Problem& problem_;
    Options options_;
    AnnealingShare annealing_;
    Point polarity_;
};

}  // namespace

EngineKind kind(Options options) {
    return {"lifted", [options](const Problem& problem) -> std::unique_ptr<Engine> {
                if (!problem.is_constrained()) return nullptr;
                return std::make_unique<LiftedEngine>(problem, options);
            }};
}

}  // namespace bqpgap::lifted
