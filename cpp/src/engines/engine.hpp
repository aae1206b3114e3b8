// What the tree asks of an engine: work on one subproblem, for about so long.
//
// An engine closes the subproblem, or returns a proven bound, implied relations and a branch. The
// tree owns the incumbent, the limits, the threads and the branching. Costs and budgets are nominal
// nanoseconds from a model and never from the clock, so that runs repeat, and a longer time limit
// only adds to the work of a shorter one.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "bqpgap/control.hpp"
#include "bqpgap/problem.hpp"
#include "model/restriction.hpp"

namespace bqpgap {

/// What a search is looking for. With several threads, each member is called from all of them.
struct Target {
    /// Points with f(x) below this are wanted. It may fall, and never rises. Where the values have
    /// a common step it is nearly a step below the best one. Elsewhere it is just above the best
    /// one, since a point that rounding cannot tell from that may still be better.
    std::function<double()> cutoff;
    /// Takes any point. It checks the constraints, and compares values exactly.
    std::function<void(const Point&)> found;
    /// The best feasible point so far.
    std::function<std::optional<Point>()> best = [] { return std::nullopt; };
    /// Whether every wanted point must be found. Otherwise a point may be passed over for one that
    /// is no worse in exact arithmetic: see `for_each_term`.
    bool exhaustive = false;
};

/// What an engine learnt at a node, for its next work there or below. It never changes, so threads
/// share it, and it may be dropped at any time. Each engine derives its own.
struct WarmStart {
    virtual ~WarmStart() = default;
    virtual std::size_t bytes() const = 0;
};

/// One subproblem of the engine's problem. Points and relations are in the variables of the whole.
struct Job {
    const Restriction& restriction;
    /// `restriction.apply(problem)`, made at the first call. It has at least one variable.
    std::function<const Problem&()> rest;
    const Target& target;
    /// What is proven already.
    double bound = -infinity;
    /// From this engine's last work on this node or an ancestor, perhaps on another thread. Or
    /// null.
    const WarmStart* start = nullptr;
    /// Return soon after this is spent. With no branch, the job may come again with a larger
    /// budget.
    double budget = infinity;
    /// A subproblem that would cost more than this to close may well be open when the run is
    /// stopped, so it is worth some work on its bound alone.
    double horizon = infinity;
    /// Takes the bound whenever it may have risen.
    std::function<void(double)> on_bound = [](double) {};
    /// The `Outcome::mode` with which this engine split the root, or 0. A file may give any number.
    int mode = 0;
};

struct Outcome {
    /// Every wanted point of the subproblem below this has been found, by the exact f. So a bound
    /// from the stored coefficients takes `Problem::uncertainty` off. Infinity closes the node.
    double bound = -infinity;
    /// Relations that the wanted points that have not been found may be taken to meet.
    std::vector<Relation> implied = {};
    /// Where to split, once that would pay more than further work here.
    std::optional<Relation> branch = std::nullopt;
    /// What closing the subproblem would still cost this engine, branching included, if it can
    /// tell.
    double forecast = infinity;
    std::shared_ptr<const WarmStart> start = nullptr;
    std::int64_t nodes = 0;  ///< Of a search of its own.
    double cost = 0;
    /// With a branch: which of its methods it chose. Unlike a warm start, that reaches other
    /// machines and later runs.
    int mode = 0;
};

/// It serves one problem, on one thread at a time, and may keep state from one job to the next.
class Engine {
public:
    virtual ~Engine() = default;

    /// The least budget with which `work` achieves anything, or infinity if it does not suit the
    /// job. It is asked at many nodes, so it costs a pass over the subproblem at most.
    virtual double least_budget(const Job& job) = 0;
    /// Whether the structure alone says that no other engine is likely to do better. It then leads
    /// the branching, and their turns at the root are few.
    virtual bool is_favourite(const Job& /*job*/) { return false; }
    /// May use the threads of `control`, and polls it. The outcome is valid however early it stops.
    virtual Outcome work(const Job& job, Control& control) = 0;
};

struct EngineKind {
    std::string_view name;
    /// Null if the engine suits no subproblem of this problem, which outlives it. It must be cheap:
    /// leave the set-up to the first `work`.
    std::function<std::unique_ptr<Engine>(const Problem& problem)> make;
    /// Whether it can close a large problem in less time than presolve takes, and so is tried
    /// first.
    bool precedes_presolve = false;
    /// Whether a node without a warm start costs it many times as much as one with.
    bool needs_warm_starts = true;
};

/// Every engine there is. The list is in registry.cpp.
const std::vector<EngineKind>& engine_kinds();

}  // namespace bqpgap
