#include "tree/penalty_search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "heuristics/local_search.hpp"
#include "linalg/rounding.hpp"
#include "model/terms.hpp"
#include "presolve/penalty.hpp"
#include "tree/parts.hpp"

namespace bqpgap {
namespace {

/// Between these, the weighted terms are exact and their squares stay in range.
constexpr double least_penalised_magnitude = 1e-100, most_penalised_magnitude = 1e100;
/// A step that is finer than this, over the weight, is not worth keeping.
constexpr double finest_weight_step = 0x1p-30;

std::int64_t penalty_moves(const Problem& problem) {
    return std::min<std::int64_t>(std::int64_t{tree::tuning::moves_per_variable} * problem.size(),
                                  tree::tuning::most_penalty_moves);
}

}  // namespace

/// The search with one weight.
struct PenaltySearch::Attempt {
    Attempt(Problem penalised, const Strategy& strategy, Control& reducing)
        : problem(std::move(penalised)),
          incumbent(problem),
          reduction(problem, reducing),
          parts(reduction, incumbent, strategy) {}

    Problem problem;
    Incumbent incumbent;
    Reduction reduction;
    Parts parts;
};

std::unique_ptr<PenaltySearch> PenaltySearch::make(const Problem& problem, Incumbent& incumbent,
                                                   const Strategy& strategy, Control& control) {
    const double magnitude = problem.magnitude();
    if (problem.constraints().empty() || problem.residuals().declared > 0 ||
        problem.residuals().denominator > 0 || magnitude > most_penalised_magnitude ||
        (magnitude > 0 && magnitude < least_penalised_magnitude))
        return nullptr;
    std::optional<Problem> penalty = row_penalty(problem, control);
    if (!penalty) return nullptr;
    return std::make_unique<PenaltySearch>(problem, std::move(*penalty), incumbent, strategy);
}

PenaltySearch::PenaltySearch(const Problem& problem, Problem penalty, Incumbent& incumbent,
                             Strategy strategy)
    : problem_(problem),
      penalty_(std::move(penalty)),
      incumbent_(incumbent),
      strategy_(std::move(strategy)) {
    strategy_.tree.log = nullptr;
    strategy_.explore = nullptr;
}

PenaltySearch::~PenaltySearch() = default;

Statistics PenaltySearch::statistics() const {
    Statistics total = earlier_;
    return attempt_ ? total += attempt_->parts.statistics() : total;
}

bool PenaltySearch::is_due(double tree_cost, double tree_bound) const {
    namespace tuning = tree::tuning;
    if (ended_) return false;
    const double cost = statistics().cost;
    const double n = problem_.size();
    const bool is_dense =
        double(problem_.nonzeros() + penalty_.nonzeros()) > tuning::head_start_degree * n;
    const bool lifts =
        std::ranges::count(problem_.constraints(), true, &Constraint::equality) > 1 &&
        n <= tuning::most_size_for_head_start * (is_dense ? 2 : 1);
    const double head_start =
        tuning::rows_head_start + (lifts ? tuning::lifted_head_start * n * n : 0);
    const double share = tuning::weaker_form_share;
    return tree_cost > head_start + cost * (bound_ > tree_bound ? share : 1 / share);
}

// By the most that one flip changes f at the best point.
double PenaltySearch::first_weight() const {
    const std::optional<Point> x = incumbent_.x();
    double change = 0;
    for (int i = 0; i < problem_.size(); ++i) {
        double field = problem_.linear()[i];
        for (std::size_t k = 0; x && k < problem_.neighbours(i).size(); ++k)
            field += problem_.couplings(i)[k] * (*x)[problem_.neighbours(i)[k]];
        change = std::max(change, 4 * std::abs(field));
    }
    if (change <= unit_roundoff * problem_.magnitude())
        change = problem_.magnitude() > 0 ? problem_.magnitude() / problem_.size() : 1;
    return weight_from(tree::tuning::first_penalty * change);
}

// A multiple of the step between values, so that the penalised problem keeps that step.
double PenaltySearch::weight_from(double least) const {
    const double step = value_grid(problem_).step;
    const double unit = step > finest_weight_step * least ? step : binary_scale(least) / 4;
    return unit * std::ceil(least / unit);
}

void PenaltySearch::begin_attempt(Control& control) {
    if (weight_ == 0) weight_ = first_weight();
    std::optional<Problem> penalised = penalise(problem_, penalty_, weight_, control);
    if (!penalised) return;
    Control reducing(control, strategy_.reductions ? infinity : 0, control.threads());
    attempt_ = std::make_unique<Attempt>(std::move(*penalised), strategy_, reducing);
    earlier_.cost += tree::tuning::penalty_cost_per_term *
                     double(attempt_->problem.nonzeros() + problem_.size());
    if (!strategy_.heuristics) return;
    // This shows most weights that are too small, long before a proof would.
    const Point start = incumbent_.x().value_or(Point(problem_.size(), -1));
    if (const auto x = tabu_search(attempt_->problem, start, penalty_moves(problem_), 0, control))
        attempt_->incumbent.offer(*x);
}

bool PenaltySearch::exchange_points(Control& control) {
    Incumbent& penalised = attempt_->incumbent;
    const std::optional<Point> x = penalised.x();
    if (x && problem_.is_feasible(*x)) {
        incumbent_.offer(*x);
    } else if (x && strategy_.heuristics && penalised.value() < incumbent_.value()) {
        if (const auto mended = tabu_search(problem_, *x, penalty_moves(problem_), 0, control))
            incumbent_.offer(*mended);
    }
    const std::optional<Point> best = incumbent_.x();
    if (!best) return !x;
    penalised.offer(*best);
    return !x || !(exact_value(attempt_->problem, *x) < exact_value(problem_, *best));
}

void PenaltySearch::run(double budget, const std::function<void(double)>& on_bound,
                        Control& control) {
    if (!attempt_) begin_attempt(control);
    if (!attempt_) return;
    Parts& parts = attempt_->parts;
    // Past this, every point that breaks a row is worse than every point that does not.
    const bool is_enough = weight_ > 2 * (problem_.magnitude() + problem_.uncertainty());
    bool holds = exchange_points(control);
    if (holds || is_enough) {
        parts.search(budget, 0, [&](double bound, double) { on_bound(bound); }, control);
        holds = exchange_points(control);
    }
    bound_ = std::max(bound_, attempt_->incumbent.proven(parts.bound()));
    if (holds || is_enough) {
        ended_ = parts.are_done(0);
        if (parts.are_optimal() && holds && incumbent_.x()) bound_ = infinity;
        return;
    }
    earlier_ = statistics();
    attempt_.reset();
    weight_ = weight_from(tree::tuning::penalty_growth * weight_);
}

}  // namespace bqpgap
