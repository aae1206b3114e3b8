#include "engines/cycles/semidefinite.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include "engines/cycles/branching.hpp"
#include "engines/cycles/frontier_search.hpp"
#include "engines/cycles/primal_dual.hpp"
#include "engines/cycles/regions.hpp"
#include "engines/cycles/semidefinite_proof.hpp"
#include "engines/cycles/triangles.hpp"
#include "engines/cycles/tuning.hpp"

namespace bqpgap::cycles {
namespace {

SemidefiniteState resume(const Job& job, const SemidefiniteState& start) {
    if (start.lp.restriction.free_count() == job.restriction.free_count()) return start;
    SemidefiniteState node(start.lp.contract(job.restriction, job.rest()),
                           start.vectors.contract(job.restriction.after(start.lp.restriction)));
    node.at_root = start.at_root && !start.branched;
    return node;
}

SemidefiniteProof add_proof(SemidefiniteState& node, Control& control) {
    SemidefiniteProof proof =
        prove_semidefinite(node.lp, fit_diagonal(node.lp, node.vectors, control), control);
    node.bounds.push_back(node.bounds.empty() ? proof.bound
                                              : std::max(proof.bound, node.bounds.back()));
    proof.cost += tuning::fitting_sweeps * tuning::vector_cost * 2 * node.lp.graph.edge_count();
    return proof;
}

bool proofs_tail_off(const SemidefiniteState& node, double cutoff) {
    const std::vector<double>& bounds = node.bounds;
    const int window = node.at_root ? 2 : 1;
    return std::ssize(bounds) > window && bounds.back() - bounds[bounds.size() - 1 - window] <=
                                              tuning::proof_tail * (cutoff - bounds.back());
}

}  // namespace

Outcome work_semidefinite(const Job& job, const SemidefiniteState& start, Rounding& rounding,
                          Control& control) {
    SemidefiniteState node = resume(job, start);
    Team team(team_size(node.lp, control));
    Outcome outcome{.bound = job.bound};
    do {
        double cost = separate_triangles(
            node.lp, job.rest(), node.vectors,
            node.rounds + (node.at_root ? 0 : tuning::first_pentagon_round), control);
        cost += primal_dual_steps(node.lp, node.vectors, tuning::primal_dual_steps, control);
        node.search_credit += tuning::frontier_share * cost;
        rounding.earn(tuning::wide_gap_share * cost);
        outcome.cost += cost + rounding.spend(node.lp, &node.vectors, job.rest(), job.target, false,
                                              team, control);
        if (++node.rounds < std::max(node.next_proof, tuning::rounds_per_proof)) continue;

        node.next_proof = node.rounds + std::clamp(node.rounds / 2, tuning::rounds_per_proof,
                                                   tuning::most_rounds_per_proof);
        const SemidefiniteProof proof = add_proof(node, control);
        if (std::isfinite(proof.cost)) outcome.cost += proof.cost;
        outcome.bound = std::max(outcome.bound, node.bounds.back());
        if (!proof.diagonal.empty() && !job.target.exhaustive &&
            outcome.bound < job.target.cutoff()) {
            const FrontierResult searched = search_frontiers(
                node.lp, proof.diagonal, job.target, node.rounds, node.search_credit, control);
            node.search_credit -= searched.cost;
            outcome.cost += searched.cost;
            outcome.bound = std::max(outcome.bound, searched.bound);
        }
        const double cutoff = job.target.cutoff();
        job.on_bound(std::min(outcome.bound, cutoff));
        if (outcome.bound >= cutoff) return {.bound = infinity, .cost = outcome.cost};
        if (std::isinf(proof.cost) || proofs_tail_off(node, cutoff))
            outcome.branch = choose_branch(node.lp);
    } while (!outcome.branch && outcome.cost < job.budget && !control.should_stop());

    node.branched = outcome.branch.has_value();
    outcome.start = std::make_shared<const SemidefiniteState>(std::move(node));
    return outcome;
}

}  // namespace bqpgap::cycles
