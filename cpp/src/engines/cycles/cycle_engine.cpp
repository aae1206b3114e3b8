#include "engines/cycles/cycle_engine.hpp"

#include <optional>

#include "engines/cycles/cutting_planes.hpp"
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
        return tuning::round_cost * static_cast<double>(rest.nonzeros() / 2 + rest.size());
    }

    Outcome work(const Job& job, Control& control) override {
        if (!workspace_) workspace_.emplace(problem_);
        return CuttingPlanes(*workspace_, job, control).run();
    }

private:
    const Problem& problem_;
    std::optional<Workspace> workspace_;
};

}  // namespace

std::unique_ptr<Engine> make_engine(const Problem& problem) {
    return suits(problem) ? std::make_unique<CycleEngine>(problem) : nullptr;
}

}  // namespace bqpgap::cycles
