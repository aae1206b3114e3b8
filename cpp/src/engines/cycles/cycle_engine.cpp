#include "engines/cycles/cycle_engine.hpp"

#include <optional>

#include "engines/cycles/cutting_planes.hpp"
#include "engines/cycles/semidefinite.hpp"
#include "engines/cycles/tuning.hpp"

namespace bqpgap::cycles {
namespace {

/// Beyond these, a step or a sum of multipliers could overflow.
constexpr double least_magnitude = 1e-250, largest_magnitude = 1e250;

bool suits(const Problem& problem) {
    const double n = problem.size(), degree = static_cast<double>(problem.nonzeros()) / n;
    const bool sparse = degree <= tuning::sparse_degree ||
                        (degree <= tuning::max_degree && degree <= tuning::max_density * n);
    return sparse && !problem.is_constrained() && problem.magnitude() >= least_magnitude &&
           problem.magnitude() <= largest_magnitude;
}

class CycleEngine : public Engine {
public:
    explicit CycleEngine(const Problem& problem) : problem_(problem) {}

    double least_budget(const Job& job) override {
        const Problem& rest = job.rest();
        if (!suits(rest)) return infinity;
        return tuning::round_cost * (static_cast<double>(rest.nonzeros()) / 2 + rest.size());
    }

    Outcome work(const Job& job, Control& control) override {
        if (!workspace_) workspace_.emplace(problem_);
        const auto* start = dynamic_cast<const SemidefiniteState*>(job.start);
        if (start != nullptr && start->lp.contains(job.restriction) && !semidefinite_lost_)
            return with_vectors(job, *start, control);

        Outcome first = with_cycles(job, control);
        start = dynamic_cast<const SemidefiniteState*>(first.start.get());
        if (start == nullptr || !first.implied.empty() || first.cost >= job.budget) return first;
        // The tree takes an engine that leaves its budget unspent to have nothing more to give.
        Job remainder = job;
        remainder.bound = first.bound;
        remainder.budget -= first.cost;
        Outcome second = with_vectors(remainder, *start, control);
        second.cost += first.cost;
        return second;
    }

private:
    Outcome with_cycles(const Job& job, Control& control) {
        Outcome outcome = CuttingPlanes(*workspace_, job, control).run();
        if (!outcome.branch || semidefinite_lost_ || job.target.exhaustive) return outcome;
        const NodeState& node = *workspace_->last;
        const Graph& graph = node.lp.graph;
        const double gap = job.target.cutoff() - node.bounds.back();
        if (node.at_root && graph.vertex_count() >= tuning::fewest_vectors &&
            graph.vertex_count() <= tuning::most_vectors &&
            gap > tuning::wide_gap * graph.scale() * graph.edge_count()) {
            cycle_bound_ = node.bounds.back();
            outcome.branch.reset();
            outcome.start = std::make_shared<const SemidefiniteState>(node.lp);
        }
        return outcome;
    }

    Outcome with_vectors(const Job& job, const SemidefiniteState& start, Control& control) {
        Outcome outcome = work_semidefinite(job, start, workspace_->rounding, control);
        const auto* node = static_cast<const SemidefiniteState*>(outcome.start.get());
        if (outcome.branch && node->at_root && node->bounds.back() <= cycle_bound_) {
            semidefinite_lost_ = true;
            outcome.branch.reset();
        }
        return outcome;
    }

    /// What cycles alone gave at the root, and whether the semidefinite relaxation gave no more.
    double cycle_bound_ = -infinity;
    bool semidefinite_lost_ = false;
    const Problem& problem_;
    std::optional<Workspace> workspace_;
};

}  // namespace

std::unique_ptr<Engine> make_engine(const Problem& problem) {
    return suits(problem) ? std::make_unique<CycleEngine>(problem) : nullptr;
}

}  // namespace bqpgap::cycles
