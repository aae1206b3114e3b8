// Which engine suits a problem shows only in the work, so they take turns at the root, with growing
// budgets. The one with the best bound gets most of the time. When it asks to branch, it leads the
// search below, and its rivals go on at the root with a small share of what that search costs.
#pragma once

#include <optional>
#include <vector>

#include "engines/engine.hpp"

namespace bqpgap {

class Race {
public:
    struct Turn {
        int engine;
        double budget;
    };

    explicit Race(int engines) : entrants_(engines) {}

    /// What the engine says of the root as it now is.
    void enter(int engine, double least_budget, bool favourite);
    /// The next turn, if one is due before the search below the root, which has cost `below`, goes
    /// on.
    std::optional<Turn> next(double below) const;
    /// `shrinkage` is the share of the root's variables that the outcome leaves free.
    void record(Turn turn, const Outcome& outcome, double shrinkage);
    /// Another engine's relations have decided the branch that this one asked for.
    void withdraw_branch(int engine) { entrants_[engine].branch.reset(); }

    /// Of the engines that ask to branch, the favourite, or else the one with the best bound.
    std::optional<int> leader() const;
    const std::optional<Relation>& branch(int engine) const { return entrants_[engine].branch; }
    /// The least cost of closing the root that an engine foresees.
    double forecast(std::optional<int> without = std::nullopt) const;

private:
    struct Entrant {
        double least = infinity;
        double granted = 0;  ///< What its turns count as.
        double cost = 0;
        double last_budget = 0;
        double bound = -infinity;  ///< By its own work.
        double forecast = infinity;
        bool favourite = false;
        bool idle = false;
        std::optional<Relation> branch;
    };

    std::vector<Entrant> entrants_;
};

}  // namespace bqpgap
