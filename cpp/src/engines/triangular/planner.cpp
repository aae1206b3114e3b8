#include "engines/triangular/planner.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "engines/triangular/tree_estimate.hpp"
#include "model/dense_form.hpp"
#include "sdp/centre.hpp"
#include "sdp/lagrangian.hpp"
#include "sdp/products.hpp"
#include "sdp/relaxation.hpp"

namespace bqpgap {
namespace {

/// The weights of the triangles that are tried.
constexpr std::array ladder = {0.0, 0.45, 0.62, 0.75, 0.87, 0.95, 1.0};

/// Sweeps that fit the diagonal multipliers, from random vectors and from the parent's.
constexpr int cold_sweeps = 30;
constexpr int warm_sweeps = 8;
/// The relative error that those sweeps leave in the multipliers.
constexpr double roughness = 1e-3;
/// Steps of the dual for a subproblem, and for the first round. Each round doubles them.
constexpr int warm_steps = 40;
constexpr int first_round_steps = 80;
constexpr int max_rounds = 6;
/// A round has paid if it divided the cost of the search by this.
constexpr double worthwhile_gain = 2;
/// How many times its own cost the search must be, for a round that follows one that paid, and for
/// one that does not.
constexpr double promising_ratio = 2;
constexpr double gambling_ratio = 200;
/// A search that costs fewer plans than this is not worth trying another weight for.
constexpr double least_climbing_cost = 4;
}  // namespace

std::optional<Planner> Planner::make(const Problem& problem, DualStart start, bool triangles,
                                     Control& control) {
    auto relaxed = problem.constraints().empty() ? problem : relax_constraints(problem, control);
    if (!relaxed) return std::nullopt;
    Planner planner(std::move(*relaxed), std::move(start), control);
    planner.triangles_ = triangles;
    if (!problem.constraints().empty())
        planner.spent_ +=
            4 * planner.plan_cost() + products_cost(problem.constraints(), problem.size());
    if (std::ranges::any_of(problem.constraints(), &Constraint::equality)) {
        Relaxation relaxation = solve_relaxation(planner.relaxed_, control);
        auto& diagonal = planner.diagonal_ = std::move(relaxation.multipliers);
        diagonal.push_back(planner.relaxed_.constant() - relaxation.bound -
                           std::accumulate(diagonal.begin(), diagonal.end(), 0.0));
        planner.factor_ = std::move(relaxation.factor);
        planner.bound_ = relaxation.bound;
        planner.triangles_ = false;
    } else if (planner.cold_) {
        planner.start_.dual = TriangleDual(problem.size() + 1);
    }
    return planner;
}

Planner::Planner(Problem relaxed, DualStart start, Control& control)
    : relaxed_(std::move(relaxed)),
      C_(homogeneous_matrix(relaxed_)),
      control_(&control),
      start_(std::move(start)),
      cold_(start_.dual.empty()) {}

double Planner::plan_cost() const {
    const double n = C_.rows();
    return 2e4 + 100 * n * n + 0.5 * n * n * n;
}

double Planner::step_cost() const { return 3.0 * C_.rows() * C_.rows(); }

double Planner::rung_weight() const { return ladder[start_.rung]; }

void Planner::improve_dual(int steps) {
    start_.dual.improve(C_, steps, *control_);
    spent_ += steps * step_cost();
}

std::optional<TriangularForm> Planner::make_form(double weight, double cutoff, double reach) {
    spent_ += plan_cost();
    const bool low_rank = diagonal_.empty();
    Multipliers multipliers =
        low_rank ? start_.dual.multipliers(C_, weight, cold_ ? cold_sweeps : warm_sweeps, *control_)
                 : Multipliers{diagonal_, {}};
    Matrix C = C_;
    const double base = relaxed_.constant() - multipliers.subtract_slacks(C);
    if (!centre(C, multipliers.diagonal, low_rank ? roughness : 0, cutoff - base, reach, *control_))
        return std::nullopt;
    pulls_ = multipliers.diagonal;
    // A matrix at the very edge of the cone can factor in one order and not in another.
    for (double nudge = 1e-14; nudge < 1 && !control_->should_stop(); nudge *= 10) {
        if (auto form = TriangularForm::make(relaxed_, C_, multipliers, *control_)) {
            bound_ = std::max(bound_, form->base());
            return form;
        }
        const double largest = std::ranges::max(multipliers.diagonal);
        for (double& multiplier : multipliers.diagonal) multiplier += nudge * largest;
    }
    return std::nullopt;
}

double Planner::try_rung(int rung, double cutoff) {
    auto form = make_form(ladder[rung], cutoff, infinity);
    if (!form) return infinity;
    const double cost = estimate_search(*form, cutoff);
    if (!best_ || cost <= best_->cost) {
        best_ = {std::move(*form), cost};
        best_rung_ = rung;
    }
    return cost;
}

bool Planner::plan(double cutoff) {
    if (start_.rung > 0) improve_dual(warm_steps);
    try_rung(start_.rung, cutoff);
    return best_.has_value();
}

void Planner::estimate(double cutoff) { best_->cost = estimate_search(form(), cutoff); }

double Planner::round_cost() const {
    return (first_round_steps << rounds_) * step_cost() + 2 * plan_cost();
}

bool Planner::worth_tightening() const {
    if (!triangles_ || rounds_ == max_rounds) return false;
    // Go on while the rounds pay, and gamble only where the search dwarfs them.
    const bool promising = rounds_ == 0 ? cold_ : last_gain_ > worthwhile_gain;
    return search_cost() >
           (promising ? promising_ratio : gambling_ratio * (1 << rounds_)) * round_cost();
}

void Planner::tighten(double cutoff) {
    const double before = search_cost();
    improve_dual(first_round_steps << rounds_++);
    if (start_.rung == 0) start_.rung = first_rung;

    // Climb the ladder in whichever direction the cost falls, unless it is small already.
    int& rung = start_.rung;
    double cost = try_rung(rung, cutoff);
    const int from = rung;
    for (const int direction : {1, -1}) {
        while (rung + direction > 0 && rung + direction < std::ssize(ladder) &&
               search_cost() > least_climbing_cost * plan_cost()) {
            const double next = try_rung(rung + direction, cutoff);
            if (next >= cost) break;
            cost = next;
            rung += direction;
        }
        if (rung != from) break;
    }
    last_gain_ = before / search_cost();
}

bool Planner::run(const TriangularForm& form, const Target& target, double budget) {
    const SearchOutcome outcome = triangular_search(form, target, budget, *control_);
    spent_ += outcome.cost;
    nodes_ += outcome.nodes;
    if (outcome.finished) bound_ = std::max(bound_, target.cutoff());
    return outcome.finished;
}

bool Planner::search(const Target& target, double budget) { return run(form(), target, budget); }

int Planner::branch() const {
    // A large multiplier means that fixing the variable moves the bound far. If its vector leans
    // towards the constant's, it moves it on one side only.
    const Matrix V = factor();
    const int n = relaxed_.size();
    std::vector<double> scores(n);
    for (int i = 0; i < n; ++i) {
        double lean = 0;
        for (int k = 0; V.rows() > n && k < V.columns(); ++k) lean += V(i, k) * V(n, k);
        scores[i] = pulls_[i] * std::sqrt(std::max(1e-3, 1 - std::abs(lean)));
    }
    return static_cast<int>(std::ranges::max_element(scores) - scores.begin());
}

DualStart Planner::warm_start() && {
    start_.rung = best_rung_;
    if (best_rung_ == 0) start_.dual.drop_triangles();
    return std::move(start_);
}

}  // namespace bqpgap
