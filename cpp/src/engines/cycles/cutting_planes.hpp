#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "engines/cycles/proof.hpp"
#include "engines/cycles/relaxation.hpp"
#include "engines/cycles/rounding.hpp"
#include "engines/cycles/simplex.hpp"
#include "engines/engine.hpp"

namespace bqpgap::cycles {

/// Where the work on a node stands.
struct NodeState : WarmStart {
    explicit NodeState(Relaxation relaxation) : lp(std::move(relaxation)) {}
    std::size_t bytes() const override { return lp.bytes() + bounds.size() * sizeof(double); }

    Relaxation lp;
    /// The best bound that the LP had given after each round at this node.
    std::vector<double> bounds;
    bool at_root = true;
    bool branched = false;
    bool simplex_tried = false;
};

/// What an engine keeps from one job to the next.
struct Workspace {
    explicit Workspace(const Problem& problem) : whole(problem), rounding(problem) {}

    const Problem& whole;
    Rounding rounding;
    int rounds = 0;
    /// Null, or a copy of the LP of `last`.
    std::unique_ptr<Simplex> simplex;
    std::shared_ptr<const NodeState> last;
};

/// The rounds of one job: separate, solve the LP, prove, round, and contract the fixed edges.
class CuttingPlanes {
public:
    CuttingPlanes(Workspace& workspace, const Job& job, Control& control);

    Outcome run();

private:
    /// Returns the number of new rows, or nothing if the simplex method has yet to finish.
    std::optional<int> separate_and_solve();
    bool tails_off() const;
    /// Whether the bound is held back more by the proximal method than by the rows.
    bool needs_simplex() const;
    /// False if no variable is left, in which case the one point has been found.
    bool contract(const std::vector<Entry>& fixings);

    Workspace& workspace_;
    const Job& job_;
    Control& control_;
    NodeState node_;
    Team team_;
    std::optional<Problem> contracted_;  ///< The job's problem with the implied relations.
    Outcome outcome_;
};

}  // namespace bqpgap::cycles
