// The work on one subproblem, in rounds: iterate, prove, look for points, and search if it is
// cheap.
#pragma once

#include <optional>
#include <random>

#include "engines/lifted/enumeration.hpp"
#include "engines/lifted/lifted_engine.hpp"
#include "engines/lifted/start.hpp"

namespace bqpgap::lifted {

class NodeWork {
public:
    /// The target is in the variables of `problem`, which `model` was made from. All outlive it.
    NodeWork(const Problem& problem, const Model& model, Iterate start, History history,
             const Target& target, Options options, Control& control);

    /// One round. Afterwards the bound is infinite if the subproblem is closed.
    void advance();
    /// Whether a branch would now pay more than another round.
    bool has_stalled() const;

    double bound() const { return bound_; }
    /// As `Certificate::forced`, from all rounds so far.
    const Point& forced() const { return forced_; }
    const Admm& admm() const { return admm_; }
    const History& history() const { return history_; }
    double spent() const { return spent_; }
    std::int64_t nodes() const { return nodes_; }

private:
    void iterate();
    void prove(const Lagrangian& form);
    void look_for_points();
    void search(const Lagrangian& form, double round_cost);
    bool is_over() { return bound_ >= target_.cutoff() || control_.should_stop(); }

    const Problem& problem_;
    const Model& model_;
    const Target& target_;
    Options options_;
    Control& control_;
    AffineSpace space_;
    Admm admm_;
    History history_;
    std::mt19937_64 random_;
    Point forced_;
    double bound_ = -infinity;
    double last_estimate_ = infinity;
    double spent_;
    std::int64_t nodes_ = 0;
};

}  // namespace bqpgap::lifted
