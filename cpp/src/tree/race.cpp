#include "tree/race.hpp"

#include <algorithm>
#include <utility>

#include "tree/tuning.hpp"

namespace bqpgap {

namespace {

/// An engine's next turn starts with a little work before that which it has forecast.
constexpr double forecast_margin = 1.25;

}  // namespace

void Race::enter(int engine, double least_budget, bool favourite) {
    entrants_[engine].least = least_budget;
    entrants_[engine].favourite = favourite;
}

std::optional<int> Race::leader() const {
    std::optional<int> best;
    const auto rank = [&](int k) { return std::pair(entrants_[k].favourite, entrants_[k].bound); };
    for (int k = 0; k < std::ssize(entrants_); ++k)
        if (entrants_[k].branch && (!best || rank(k) > rank(*best))) best = k;
    return best;
}

double Race::forecast(std::optional<int> without) const {
    double least = infinity;
    for (int k = 0; k < std::ssize(entrants_); ++k)
        if (k != without) least = std::min(least, entrants_[k].forecast);
    return least;
}

// Each contender falls due at some total cost, and the earliest goes next.
std::optional<Race::Turn> Race::next(double below) const {
    namespace tuning = tree::tuning;
    double best_bound = -infinity;
    for (const Entrant& entrant : entrants_) {
        if (!entrant.idle) best_bound = std::max(best_bound, entrant.bound);
    }
    const bool has_favourite = std::ranges::any_of(entrants_, &Entrant::favourite);
    const double credit = has_favourite ? 1 : tuning::forecast_credit;
    const std::optional<int> lead = leader();
    const auto share = [&](const Entrant& entrant) {
        // Branching that is foreseen never to end has no more claim than a rival that starts
        // slowly.
        const bool endless = entrant.branch && entrant.forecast < infinity &&
                             entrant.forecast > tuning::endless_forecast;
        const bool ahead = !entrant.idle && !endless && entrant.bound >= best_bound;
        if (has_favourite && !entrant.favourite)
            return ahead && entrant.cost > 0 ? tuning::rival_share : tuning::outsider_share;
        return ahead || entrant.favourite ? 1 : tuning::rival_share;
    };
    double earliest = lead ? (entrants_[*lead].cost + below) / share(entrants_[*lead]) : infinity;

    std::optional<Turn> turn;
    const auto consider = [&](int engine, double budget, double due) {
        if (due >= earliest || budget >= tuning::hopeless_budget) return;
        earliest = due;
        turn = {engine, budget};
    };
    for (int k = 0; k < std::ssize(entrants_); ++k) {
        const Entrant& entrant = entrants_[k];
        if (entrant.branch || entrant.least == infinity) continue;
        const double budget =
            std::max({tuning::least_budget, entrant.least, tuning::turn_growth * entrant.granted});
        consider(k, budget, (entrant.granted + budget) / share(entrant));
        if (entrant.forecast > entrant.last_budget)
            consider(k, std::max(entrant.least, forecast_margin * entrant.forecast),
                     entrant.forecast / credit);
    }
    return turn;
}

void Race::record(Turn turn, const Outcome& outcome, double shrinkage) {
    Entrant& entrant = entrants_[turn.engine];
    entrant.cost += outcome.cost;
    entrant.last_budget = turn.budget;
    entrant.idle =
        !outcome.branch && shrinkage == 1 && outcome.cost < tree::tuning::idle_share * turn.budget;
    entrant.granted += shrinkage < 1 ? outcome.cost : std::max(outcome.cost, turn.budget);
    entrant.bound = std::max(entrant.bound, outcome.bound);
    entrant.forecast = outcome.forecast;
    entrant.branch = outcome.branch;
    // A smaller problem is a new chance for those that could do nothing with the larger.
    for (Entrant& other : entrants_)
        if (&other != &entrant && !other.branch) other.granted *= shrinkage * shrinkage;
}

}  // namespace bqpgap
