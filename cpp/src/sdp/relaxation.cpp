// The low-rank descent goes first, as it is several times faster wherever it converges. What it
// leaves open goes to the interior-point method, up to the size where that is affordable.
#include "sdp/relaxation.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "linalg/definite.hpp"
#include "linalg/dense.hpp"
#include "linalg/rounding.hpp"
#include "sdp/dual_point.hpp"
#include "sdp/interior_point.hpp"
#include "sdp/low_rank_descent.hpp"
#include "sdp/pieces.hpp"
#include "sdp/primal_factor.hpp"
#include "sdp/proof_budget.hpp"

namespace bqpgap {
namespace {

/// Up to this order the interior-point method takes under a second, and backs full accuracy.
constexpr int largest_exact_order = 400;
/// A proven relative gap that needs no more work, up to that order and past it.
constexpr double exact_gap = 3e-10;
constexpr double large_gap = 1e-5;
/// A converged solution is first tried with this relative gap, which needs no eigenvalue.
constexpr double expected_gap = 3e-11;

/// Up to this order the eigenvalue costs next to nothing, and gives a tighter bound.
constexpr int largest_tiny_order = 32;
/// Closer to the boundary than this, a warm start of the interior-point method gains nothing.
constexpr double least_step_inside = 1e-7;

/// About a second of descent, which is what larger problems get.
constexpr double large_work = 1e10;
/// The least and the most of the time left that the descent gets, when the proof needs the rest.
constexpr double least_descent_share = 0.1;
constexpr double most_descent_share = 0.3;

/// The multiplications of the descent that take about as long as the interior-point method.
double interior_work(int n) { return 25 * std::pow(n + 30, 3); }

/// A feasible y, and a factor of a primal point.
struct Solution {
    std::vector<double> y;
    Matrix factor;
    bool finished = false;
};

double total(const std::vector<double>& y) { return std::reduce(y.begin(), y.end()); }

void keep_better(std::vector<double>& y, std::vector<double> other) {
    if (!(total(y) < total(other))) y = std::move(other);
}

std::vector<double> make_feasible(const SparseSymmetric& C, const std::vector<double>& y,
                                  bool converged, const Elimination& plan, Control& control) {
    if (converged && C.order() > largest_tiny_order) {
        const double hope = -expected_gap * total(y) / C.order();
        if (const auto floor = prove_eigenvalue_floor(C, y, hope, plan, control))
            return lift(y, *floor);
    }
    return lift(y, lowest_eigenvalue_bound(C, y, plan, control));
}

/// Steps back from a low-rank point into both cones, far enough to be near the central path.
InteriorStart step_inside(const SparseSymmetric& C, const LowRankSolution& near, Control& control) {
    const double mean = total(near.multipliers) / C.order();
    const double lowest = estimate_lowest(C, near.multipliers, control).value;
    const double shift = std::max(-2 * lowest, least_step_inside * mean);
    const double blend = std::min(3 * shift / mean, 1.0);
    Matrix X = multiply(near.factor, near.factor, Transpose::no, Transpose::yes);
    for (double& value : X) value *= 1 - blend;
    for (int i = 0; i < C.order(); ++i) X(i, i) = 1;
    return {std::move(X), lift(near.multipliers, -shift)};
}

Solution solve_by_interior(const SparseSymmetric& C, const LowRankSolution& near,
                           const Elimination& plan, Control& control) {
    Control part(control, control.remaining() - 2 * proof_seconds(plan, control), 1);
    InteriorSolution found = solve_interior(C.dense(), {}, {}, part, step_inside(C, near, part));
    // The iterate is feasible but for rounding, so it needs no eigenvalue either.
    const auto floor = prove_eigenvalue_floor(C, found.multipliers, 0, plan, control);
    return {floor ? lift(found.multipliers, *floor)
                  : make_feasible(C, found.multipliers, false, plan, control),
            primal_factor(found.X, control), found.finished && (floor || !control.should_stop())};
}

Solution solve_whole(const SparseSymmetric& C, const Elimination& plan, double work,
                     Control& control) {
    const int n = C.order();
    const bool exact = n <= largest_exact_order;
    const double seconds = std::max(control.remaining(), 0.0);
    const double spare = std::clamp(seconds - 3 * proof_seconds(plan, control),
                                    least_descent_share * seconds, most_descent_share * seconds);
    Control part(control, exact ? seconds : spare, 1);
    LowRankSolution found = descend_low_rank(C, exact ? interior_work(n) : work, !exact, part);
    const bool hurried = !found.converged && part.should_stop();
    if (exact && !found.converged && !hurried) return solve_by_interior(C, found, plan, control);

    Solution best{make_feasible(C, found.multipliers, found.converged, plan, control), found.factor,
                  true};
    const double gap = total(best.y) / total(found.multipliers) - 1;
    if (gap <= (exact ? exact_gap : large_gap)) return best;
    best.finished = !hurried && !control.should_stop();
    if (!best.finished || n > largest_interior_order) return best;

    Solution second = solve_by_interior(C, found, plan, control);
    if (!second.finished) second.factor = std::move(best.factor);
    keep_better(second.y, std::move(best.y));
    return second;
}

Solution solve_graph(const SparseSymmetric& C, double work, Control& control);

Solution solve_in_halves(const SparseSymmetric& C, double work, Control& control) {
    const Bisection split = bisect(C);
    // Without a time limit, only memory leads here.
    Solution sum{dominant_multipliers(split.crossing), {}, std::isinf(control.remaining())};
    for (int halves_left = 2; const Piece& half : split.halves) {
        Control part(control, control.remaining() / halves_left--, control.threads());
        const Solution piece = solve_graph(half.graph, work / 2, part);
        sum.finished = sum.finished && piece.finished;
        for (std::size_t k = 0; const int i : half.vertices)
            sum.y[i] = add_up(sum.y[i], piece.y[k++]);
    }
    return sum;
}

Solution solve_graph(const SparseSymmetric& C, double work, Control& control) {
    if (C.values.empty()) {
        Matrix ones(C.order(), 1);
        std::ranges::fill(ones, 1);
        return {std::vector<double>(C.order()), std::move(ones), true};
    }
    std::vector<double> dominant = dominant_multipliers(C);
    const auto plan = plan_proof(C, control);
    if (!plan && control.should_stop()) return {std::move(dominant), {}, false};
    Solution solution =
        plan ? solve_whole(C, *plan, work, control) : solve_in_halves(C, work, control);
    keep_better(solution.y, std::move(dominant));
    return solution;
}

}  // namespace

Relaxation solve_relaxation(const Problem& problem, Control& control) {
    const SparseSymmetric C = homogeneous_graph(problem);
    Solution solution = solve_graph(C, large_work, control);
    if (solution.factor.rows() < C.order() && !control.should_stop()) {
        // Pieces have no common primal point, and rounding needs only a rough one.
        Control part(control, least_descent_share * control.remaining(), 1);
        solution.factor = descend_low_rank(C, large_work, false, part).factor;
    }
    const double bound = dual_bound(problem, solution.y);
    solution.y.resize(problem.size());
    return {std::move(solution.y), bound, std::move(solution.factor), solution.finished};
}

}  // namespace bqpgap
