// The work on one subproblem, in rounds: iterate, prove, look for points, and search if it is
// cheap. With a second thread, the next round's iterations go on beside all the rest.
#pragma once

#include <atomic>
#include <functional>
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

    /// Other work that is due after a round of this cost. It returns its own.
    using SideWork = std::function<double(double cost)>;

    /// One round. Afterwards the bound is infinite if the subproblem is closed.
    void advance(const SideWork& side_work);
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
    /// Returns the cost. It changes nothing that `assess` reads.
    double iterate(Control& control);
    void assess(const Iterate& state, const SideWork& side_work);
    void prove(const Lagrangian& form);
    void look_for_points(const Iterate& state);
    void search(const Lagrangian& form, const std::vector<Cut>& cuts, double round_cost);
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
    int rounds_iterated_;
    std::atomic<bool> assessing_ = false;  ///< Whether `assess` takes up a thread just now.
    double bound_ = -infinity;
    double last_estimate_ = infinity;
    double spent_;
    std::int64_t nodes_ = 0;
};

}  // namespace bqpgap::lifted
