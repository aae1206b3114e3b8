// The work comes in stages whose budgets double. Each ends in a proof, and the best is kept. The
// budgets are the same under every time limit, so a longer run extends a shorter one. A limit
// decides only which stages to leave out: those before one that is sure to have time.
#include "sdp/relaxation.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "linalg/rounding.hpp"
#include "linalg/tridiagonal.hpp"
#include "runtime/assert.hpp"
#include "sdp/dual_point.hpp"
#include "sdp/graph_relaxation.hpp"
#include "sdp/tuning.hpp"

namespace bqpgap {
namespace {

/// The largest of `least`, twice that and so on that is sure to have time, or else `least`.
double next_stage(double least, const Control& control) {
    const double sure = 1e9 * control.remaining() / sdp::tuning::stage_time_margin;
    if (std::max(least, sure) > sdp::tuning::largest_stage) return infinity;
    return least * binary_scale(std::max(sure / least, 1.0));
}

StageResult solve_in_stages(const SparseSymmetric& C, double budget, Control& control) {
    GraphRelaxation relaxation(C, budget, control);
    double stage = std::min(relaxation.first_budget(), budget);
    // Not even a fast machine would finish it, and the caller has other uses for the time.
    const bool hopeless = stage > sdp::tuning::stage_time_margin * 1e9 * control.remaining();
    if (hopeless && C.order() > largest_direct_order) return {{}, {}, StageEnd::stopped};

    StageResult best;
    for (bool first = true;; first = false, stage *= 2) {
        stage = std::min(next_stage(stage, control), budget);
        const double start = control.elapsed();
        StageResult found = relaxation.solve(stage, first);
        keep_better(best.y, std::move(found.y));
        if (found.factor.rows() > 0) best.factor = std::move(found.factor);
        best.end = found.end;
        // The next stage would take longer than this one.
        const bool has_time = control.remaining() > control.elapsed() - start;
        if (found.end != StageEnd::budget || stage == budget || !has_time) return best;
    }
}

}  // namespace

Relaxation solve_relaxation(const Problem& problem, Control& control, double budget) {
    std::vector<double> y = dominant_multipliers(problem);
    StageResult found{{}, {}, StageEnd::stopped};
    if (budget >= least_stage_budget(problem.size(), problem.nonzeros()))
        if (const auto C = homogeneous_graph(problem, control))
            found = solve_in_stages(*C, budget, control);
    keep_better(y, std::move(found.y));
    BQPGAP_ASSERT(y.size() == problem.size() + (problem.has_linear() ? 1 : 0));
    const double bound = dual_bound(problem, y);
    y.resize(problem.size());
    return {std::move(y), bound, std::move(found.factor), found.end == StageEnd::finished};
}

}  // namespace bqpgap
