#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "tree/subproblem.hpp"

namespace bqpgap {

/// One thread's engines, and the way from a node to a job and from an outcome back to the node.
class Worker {
public:
    /// The arguments must outlive it.
    Worker(const Problem& problem, const Target& target, const std::vector<EngineKind>& kinds);

    /// Closes the node if that needs no engine. True if it is closed.
    bool settle(Subproblem& node);
    /// Infinity if the engine does not suit the node, which must not be settled.
    double least_budget(int engine, const Subproblem& node);
    bool is_favourite(int engine, const Subproblem& node);
    /// Runs an engine, and gives the node the bound, the warm start and the implied relations. The
    /// branch that comes back splits what is then left.
    Outcome run(int engine, Subproblem& node, double budget, double horizon, int mode,
                const std::function<void(double)>& on_bound, Control& control);
    /// For a node that no engine splits.
    Relation default_branch(const Subproblem& node);

private:
    const Problem& rest(const Restriction& restriction);
    Job job(int engine, const Subproblem& node);

    const Problem& problem_;
    const Target& target_;
    std::vector<std::unique_ptr<Engine>> engines_;
    /// The latest subproblem, which several engines may ask for.
    Restriction restriction_;
    std::optional<Problem> rest_;
};

}  // namespace bqpgap
