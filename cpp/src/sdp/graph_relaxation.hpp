#pragma once

#include <optional>
#include <vector>

#include "bqpgap/control.hpp"
#include "bqpgap/matrix.hpp"
#include "linalg/elimination.hpp"
#include "sdp/low_rank_descent.hpp"

namespace bqpgap {

/// Why a stage ended.
enum class StageEnd { finished, budget, stopped };

struct StageResult {
    std::vector<double> y;  ///< Proven feasible, or empty if the stage proved nothing.
    Matrix factor;          ///< Of a primal point. It may be empty.
    StageEnd end = StageEnd::finished;
};

/// Replaces `y` by `other` if that proves more. Either may be empty.
void keep_better(std::vector<double>& y, std::vector<double> other);

/// In nominal nanoseconds: less than this is of no use to a graph of this size.
double least_stage_budget(int order, std::size_t entries);

/// The SDP of one graph, solved in stages. What a stage does depends on its budget and not on the
/// clock. It takes up the descent where the stage before it left off.
class GraphRelaxation {
public:
    /// The interior-point method runs only if it costs at most `total_budget`. The arguments must
    /// outlive it.
    GraphRelaxation(const SparseSymmetric& C, double total_budget, Control& control);

    /// The least budget that is worth a stage. Halves prove little of a graph that is not large, so
    /// for such a graph this pays for a proof of the whole.
    double first_budget();

    /// A stage with `no_fallback` has no earlier result to fall back on. So on a machine that is
    /// far slower than the nominal one, it cuts its descent short to leave time for a proof.
    StageResult solve(double budget, bool no_fallback);

private:
    /// A half of a larger graph, which needs no primal point.
    GraphRelaxation(const SparseSymmetric& C, double budget, double work, Control& control);

    StageResult solve_whole(double budget, bool no_fallback);
    StageResult solve_in_halves(double budget);
    StageResult solve_by_interior(const LowRankSolution& near);
    std::vector<double> make_feasible(const std::vector<double>& y, bool converged, double steps);
    LowRankDescent& descent();

    const SparseSymmetric& C_;
    Control& control_;
    double total_budget_;
    double work_;  ///< The multiplications after which the descent gives up.
    bool needs_factor_ = false;
    std::optional<Elimination> plan_;
    std::optional<LowRankDescent> descent_;
};

}  // namespace bqpgap
