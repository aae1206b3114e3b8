#include "engines/cycles/cutting_planes.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engines/cycles/branching.hpp"
#include "engines/cycles/proximal.hpp"
#include "engines/cycles/regions.hpp"
#include "engines/cycles/separation.hpp"
#include "engines/cycles/tuning.hpp"

namespace bqpgap::cycles {
namespace {

NodeState starting_state(const Job& job) {
    const auto* start = dynamic_cast<const NodeState*>(job.start);
    if (start == nullptr || !start->lp.contains(job.restriction))
        return NodeState(Relaxation::start(job.restriction, job.rest()));
    if (start->lp.restriction.free_count() == job.restriction.free_count()) return *start;
    NodeState node(start->lp.contract(job.restriction, job.rest()));
    node.at_root = start->at_root && !start->branched;
    return node;
}

}  // namespace

CuttingPlanes::CuttingPlanes(Workspace& workspace, const Job& job, Control& control)
    : workspace_(workspace),
      job_(job),
      control_(control),
      node_(starting_state(job)),
      team_(team_size(node_.lp, control)) {
    if (job.start != workspace.last.get() || node_.bounds.empty()) workspace.simplex.reset();
    workspace.last.reset();
    outcome_.bound = job.bound;
    outcome_.cost = tuning::build_cost * node_.lp.graph.edge_count();
}

Outcome CuttingPlanes::run() {
    const auto closed = [&] { return Outcome{.bound = infinity, .cost = outcome_.cost}; };
    do {
        const std::optional<int> new_rows = separate_and_solve();
        if (!new_rows) continue;
        const Proof proof = prove(node_.lp);
        std::vector<double>& bounds = node_.bounds;
        bounds.push_back(bounds.empty() ? proof.bound : std::max(proof.bound, bounds.back()));
        outcome_.bound = std::max(outcome_.bound, proof.bound);
        job_.on_bound(std::min(outcome_.bound, job_.target.cutoff()));
        if (outcome_.bound < job_.target.cutoff())
            outcome_.cost += workspace_.rounding.spend(
                node_.lp, nullptr, contracted_ ? *contracted_ : job_.rest(), job_.target,
                *new_rows == 0, team_, control_);

        const double cutoff = job_.target.cutoff();
        if (outcome_.bound >= cutoff) return closed();
        const bool stalled = tails_off() || (workspace_.simplex && *new_rows == 0);
        const std::vector<Entry> fixings = proof.fixings(node_.lp.graph, cutoff);
        if (static_cast<double>(fixings.size()) >
            tuning::contract_share * node_.lp.graph.vertex_count()) {
            if (!contract(fixings)) return closed();
        } else if (stalled && needs_simplex()) {
            node_.simplex_tried = true;
            workspace_.simplex = std::make_unique<Simplex>(node_.lp.graph);
        } else if (stalled) {
            if (!fixings.empty() && !contract(fixings)) return closed();
            outcome_.branch = choose_branch(node_.lp);
        }
    } while (!outcome_.branch && outcome_.cost < job_.budget && !control_.should_stop());

    node_.branched = outcome_.branch.has_value();
    outcome_.start = workspace_.last = std::make_shared<const NodeState>(std::move(node_));
    return std::move(outcome_);
}

std::optional<int> CuttingPlanes::separate_and_solve() {
    using enum LinearProgram::Ending;
    Relaxation& lp = node_.lp;
    std::unique_ptr<Simplex>& simplex = workspace_.simplex;
    if (simplex) {
        outcome_.cost += simplex->solve(lp, job_.budget - outcome_.cost, control_);
        if (simplex->ending() == iteration_limit) return std::nullopt;
        if (simplex->ending() == failed) simplex.reset();
    }
    if (!simplex) lp.rows.retire(tuning::max_age);
    const Separated found = separate(lp, workspace_.rounds++, team_, control_);
    double cost =
        found.cost + tuning::proof_cost * static_cast<double>(lp.rows.nonzeros() + lp.z.size());
    if (!simplex)
        cost += proximal_steps(lp, tuning::step / lp.graph.scale(), tuning::steps, team_, control_);
    outcome_.cost += cost;
    workspace_.rounding.earn(tuning::heuristic_share * cost);
    return found.rows;
}

bool CuttingPlanes::tails_off() const {
    const std::vector<double>& bounds = node_.bounds;
    const int window = node_.at_root ? tuning::root_window : tuning::window;
    if (std::ssize(bounds) <= window) return false;
    const double gain = bounds.back() - bounds[bounds.size() - 1 - window];
    const double share = node_.at_root ? tuning::root_tail : tuning::tail;
    return gain <= share * (job_.target.cutoff() - bounds.back());
}

bool CuttingPlanes::needs_simplex() const {
    const double bound = node_.bounds.back(), gap = job_.target.cutoff() - bound;
    return !node_.simplex_tried && std::ssize(node_.bounds) > tuning::root_window &&
           !node_.lp.z.empty() &&
           static_cast<double>(node_.lp.rows.nonzeros()) <= tuning::simplex_nonzeros &&
           std::abs(node_.lp.objective() - bound) > tuning::unsolved_share * gap;
}

bool CuttingPlanes::contract(const std::vector<Entry>& fixings) {
    const std::vector<Relation> relations = node_.lp.relations(fixings);
    outcome_.implied.insert(outcome_.implied.end(), relations.begin(), relations.end());
    // They form a forest, so they cannot contradict each other.
    const Restriction narrower = node_.lp.restriction.with(relations).value();
    if (narrower.free_count() == 0) {
        job_.target.found(narrower.lift({}));
        return false;
    }
    contracted_ = narrower.apply(workspace_.whole);
    outcome_.cost += tuning::build_cost * static_cast<double>(workspace_.whole.nonzeros());
    node_.lp = node_.lp.contract(narrower, *contracted_);
    workspace_.simplex.reset();
    node_.simplex_tried = false;
    return true;
}

}  // namespace bqpgap::cycles
