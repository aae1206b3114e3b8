#include "engines/triangular/planner.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "engines/triangular/look_ahead_planner.hpp"
#include "engines/triangular/tree_estimate.hpp"
#include "engines/triangular/tuning.hpp"
#include "model/dense_form.hpp"
#include "sdp/lagrangian.hpp"
#include "sdp/products.hpp"
#include "sdp/relaxation.hpp"

namespace bqpgap {

namespace tuning = triangular::tuning;

std::optional<Planner> Planner::make(const Problem& problem, DualStart start, bool triangles,
                                     Control& control) {
    auto relaxed = problem.constraints().empty() ? problem : relax_constraints(problem, control);
    if (!relaxed) return std::nullopt;
    Planner planner(std::move(*relaxed), std::move(start));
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

Planner::Planner(Problem relaxed, DualStart start)
    : relaxed_(std::move(relaxed)),
      C_(homogeneous_matrix(relaxed_)),
      start_(std::move(start)),
      cold_(start_.dual.empty()) {}

double Planner::plan_cost() const {
    const int n = relaxed_.size();
    return bqpgap::plan_cost(n) + (ahead_ ? look_ahead_cost(n) : 0);
}

// Each split divides the searches by about the same factor, until they are small enough to run
// whole.
double Planner::forecast() const {
    const double largest =
        (ahead_ ? tuning::largest_search_ahead : tuning::largest_search) * plan_cost();
    const double exponent = best_->weight > 0 ? tuning::growth_with_triangles : tuning::growth;
    return largest * std::pow(std::max(1.0, search_cost() / largest), exponent);
}

double Planner::step_cost() const { return 3.0 * C_.rows() * C_.rows(); }

void Planner::improve_dual(int steps, Control& control) {
    start_.dual.improve(C_, steps, control);
    spent_ += steps * step_cost();
}

std::optional<TriangularForm> Planner::make_form(double weight, double cutoff, double reach,
                                                 Control& control) {
    if (control.should_stop()) return std::nullopt;
    const bool low_rank = diagonal_.empty();
    Multipliers multipliers =
        low_rank ? start_.dual.multipliers(
                       C_, weight, cold_ ? tuning::cold_sweeps : tuning::warm_sweeps, control)
                 : Multipliers{diagonal_, {}};
    auto form = centred_form(relaxed_, C_, multipliers, low_rank ? tuning::roughness : 0,
                             {cutoff, reach, ahead_}, spent_, control);
    if (!form) return form;
    last_diagonal_ = std::move(multipliers.diagonal);
    bound_ = std::max(bound_, form->base());
    return form;
}

double Planner::try_weight(int weight, double cutoff, Control& control) {
    auto form = make_form(tuning::triangle_weights[weight], cutoff, infinity, control);
    if (!form || (best_ && control.should_stop())) return infinity;
    const double cost = estimate_search(*form, cutoff);
    if (!best_ || cost <= best_->cost) best_ = {std::move(*form), cost, weight};
    return cost;
}

bool Planner::plan(double cutoff, Control& control, bool look_ahead) {
    ahead_ = tried_ahead_ = look_ahead;
    if (start_.weight > 0) improve_dual(tuning::warm_steps, control);
    try_weight(start_.weight, cutoff, control);
    return best_.has_value();
}

void Planner::estimate(double cutoff) { best_->cost = estimate_search(form(), cutoff); }

bool Planner::worth_tightening() const {
    if (!triangles_ || ahead_ || rounds_ == tuning::max_rounds) return false;
    if (rounds_ >= tuning::trial_rounds && best_->weight == 0 && worth_looking_ahead() &&
        least_with_triangles_ > tuning::lost_ratio * search_cost() &&
        search_cost() < tuning::most_cost_to_give_up)
        return false;
    // Go on while the rounds pay, and gamble only where the search dwarfs them.
    const bool promising = rounds_ == 0 ? cold_ : last_gain_ > tuning::worthwhile_gain;
    const double round_cost =
        (tuning::first_round_steps << rounds_) * step_cost() + 2 * plan_cost();
    return search_cost() >
           (promising ? tuning::promising_ratio : tuning::gambling_ratio * (1 << rounds_)) *
               round_cost;
}

void Planner::tighten(double cutoff, Control& control) {
    const double before = search_cost();
    improve_dual(tuning::first_round_steps << rounds_++, control);
    if (start_.weight == 0) start_.weight = tuning::first_weight;

    double cost = try_weight(start_.weight, cutoff, control);
    if (!climb(1, cost, cutoff, control)) climb(-1, cost, cutoff, control);
    last_gain_ = before / search_cost();
    least_with_triangles_ = std::min(least_with_triangles_, cost);
}

bool Planner::climb(int direction, double& cost, double cutoff, Control& control) {
    int& weight = start_.weight;
    const int from = weight;
    while (weight + direction > 0 && weight + direction < std::ssize(tuning::triangle_weights) &&
           search_cost() > tuning::least_climbing_cost * plan_cost()) {
        const double next = try_weight(weight + direction, cutoff, control);
        if (next >= cost) break;
        cost = next;
        weight += direction;
    }
    return weight != from;
}

bool Planner::worth_looking_ahead() const {
    const int n = relaxed_.size();
    if (tried_ahead_ || best_->weight > 0 || n > tuning::most_size_ahead) return false;
    const double gain = std::pow(search_cost() / tuning::even_cost, tuning::gain_exponent);
    return gain > 1 && plan_cost() + look_ahead_cost(n) + search_cost() / gain < search_cost();
}

void Planner::look_ahead(double cutoff, Control& control) {
    ahead_ = tried_ahead_ = true;
    try_weight(0, cutoff, control);
    ahead_ = form().look_ahead() != nullptr;
}

std::optional<TriangularForm> Planner::truncated_form(double cutoff, double reach,
                                                      Control& control) {
    const double share = reach / (cutoff - form().base());
    const double weight = ahead_ || start_.weight == 0
                              ? 0
                              : 1 - (1 - tuning::triangle_weights[start_.weight]) * share;
    return make_form(weight, cutoff, reach, control);
}

int Planner::branch() const {
    // An order for look-ahead starts with what the bound gains most from.
    if (form().look_ahead() != nullptr) return form().first_variable();
    // A large multiplier means that fixing the variable moves the bound far. If its vector leans
    // towards the constant's, it moves it on one side only.
    const Matrix V = factor();
    const int n = relaxed_.size();
    std::vector<double> scores(n);
    for (int i = 0; i < n; ++i) {
        double lean = 0;
        for (int k = 0; V.rows() > n && k < V.columns(); ++k) lean += V(i, k) * V(n, k);
        scores[i] = last_diagonal_[i] * std::sqrt(std::max(1e-3, 1 - std::abs(lean)));
    }
    return static_cast<int>(std::ranges::max_element(scores) - scores.begin());
}

DualStart Planner::warm_start() const {
    DualStart start{start_.dual, best_->weight};
    if (start.weight == 0) start.dual.drop_triangles();
    return start;
}

}  // namespace bqpgap
