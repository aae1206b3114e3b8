#include "bounder/node_work.hpp"

#include <cmath>
#include <cstdint>
#include <utility>

#include "bounder/tuning.hpp"
#include "heuristics/local_search.hpp"
#include "model/dense_form.hpp"
#include "model/propagation.hpp"
#include "model/terms.hpp"
#include "paper/convex_form.hpp"
#include "paper/level.hpp"
#include "paper/nullity.hpp"
#include "paper/spectrum.hpp"
#include "sdp/lagrangian.hpp"
#include "sdp/relaxation.hpp"

namespace bqpgap {
namespace {

namespace tuning = bounder::tuning;

/// A large multiplier means that fixing the variable moves the bound far. It counts for less where
/// the bound rises on one side only.
int most_telling_variable(const ConvexForm& form, const std::vector<double>& multipliers) {
    std::vector<double> scores;
    for (int i = 0; i < std::ssize(multipliers); ++i) {
        const double up = form.rise(i, 1), down = form.rise(i, -1);
        const double balance = std::sqrt(up) * std::sqrt(down) / (up + down);
        scores.push_back((multipliers[i] + form.shift()) * std::sqrt(balance));
    }
    return static_cast<int>(std::ranges::max_element(scores) - scores.begin());
}

}  // namespace

NodeWork::NodeWork(const Problem& rest, double bound, double threshold, Control& control)
    : rest_(rest),
      control_(control),
      incumbent_(rest),
      threshold_(threshold),
      searched_(std::max(bound, trivial_bound(rest))),
      implied_(rest.size()) {}

bool NodeWork::is_open() {
    // Any feasible point of a constant objective is optimal.
    if (rest_.size() == 0 || (is_constant(rest_) && incumbent_.x())) raise(infinity);
    if (has_unreachable_constraint(rest_)) raise(infinity);
    return searched_ < cutoff() && !control_.should_stop();
}

bool NodeWork::could_imply() const {
    return searched_ < threshold_ && threshold_ < ceiling(rest_) && bound() < threshold_;
}

void NodeWork::improve(Point guess) {
    const std::int64_t moves = tuning::moves_per_variable * rest_.size();
    if (const auto x = tabu_search(rest_, std::move(guess), moves, 0, control_)) offer(*x);
}

void NodeWork::round(const Matrix& factor, int tries) {
    const std::int64_t moves = tuning::moves_per_variable * rest_.size();
    if (const auto x = round_and_improve(rest_, factor, tries, moves, 0, control_)) offer(*x);
}

void NodeWork::prove(double roughness) {
    if (rest_.size() > max_dense_size)
        return raise(prove_multipliers(relaxed(), multipliers_, control_).bound);
    const double shift = roughness * eigenvalue_scale(rest_);
    if (const auto form = ConvexForm::make(relaxed(), multipliers_, shift, control_)) {
        raise(form->bound());
        shift_ = form->shift();
    }
}

void NodeWork::inherit(std::vector<double> multipliers, std::optional<Problem> lagrangian) {
    multipliers_ = std::move(multipliers);
    lagrangian_ = std::move(lagrangian);
}

void NodeWork::prove_inherited() { prove(tuning::inherited_roughness); }

void NodeWork::refit(DualStart& start) {
    const bool cold = start.dual.empty();
    if (cold) start.dual = TriangleDual(rest_.size() + 1);
    const int sweeps = cold ? tuning::sweeps_from_random : tuning::sweeps_from_parent;
    multipliers_ = start.dual.multipliers(homogeneous_matrix(rest_), 0, sweeps, control_).diagonal;
    multipliers_.pop_back();  // The form chooses the one of the constant 1 for itself.
    factor_ = start.dual.factor();
    prove(tuning::swept_roughness);
}

void NodeWork::solve_sdp() {
    if (!rest_.constraints().empty()) {
        lagrangian_ = relax_constraints(rest_, control_);
        if (!lagrangian_) return raise(infinity);
    }
    Relaxation relaxation = solve_relaxation(relaxed(), control_);
    raise(relaxation.bound);
    multipliers_ = std::move(relaxation.multipliers);
    shift_ = 0;
    factor_ = std::move(relaxation.factor);
    if (is_open()) round(factor_, 1);
}

void NodeWork::apply_theorem() {
    const Spectrum spectrum = lowest_spectrum(relaxed(), multipliers_, factor_, 0, control_);
    const int known = static_cast<int>(spectrum.values().size());
    const int zeros = nullity(spectrum.values(), eigenvalue_scale(rest_), factor_, rest_.size());
    const int level = std::min({zeros, tuning::highest_level, known - 1});
    if (level < 0) return;
    const LevelBound found =
        level_bound(relaxed(), multipliers_, spectrum, level, Method::automatic, control_);
    raise(found.bound);
    if (!found.x.empty()) offer(found.x);
}

void NodeWork::probe() {
    const int n = rest_.size();
    if (multipliers_.empty() || n > max_dense_size || searched_ >= threshold_) return;
    if (bound() >= threshold_) return;
    // Fixing x_i adds at most about 4 λ_i, so a plan may show that nothing would be excluded.
    if (branch_ && 4 * std::ranges::max(multipliers_) < radius_) return;
    const double goal = threshold_ < infinity ? std::min(threshold_, ceiling(rest_)) : cutoff();
    const double shift = std::max(shift_, tuning::inherited_roughness * eigenvalue_scale(rest_)) +
                         tuning::probing_share * std::max(goal - bound(), 0.0) / n;
    auto form = ConvexForm::make(relaxed(), multipliers_, shift, control_);
    if (!form || !form->invert(control_)) return;

    if (!branch_) branch_ = most_telling_variable(*form, multipliers_);

    for (int i = 0; i < n && !control_.should_stop(); ++i) {
        for (const int sign : {1, -1}) {
            if (implied_[i] == -sign || !form->excludes(i, sign, threshold_)) continue;
            if (implied_[i] == sign) return raise(threshold_);
            implied_[i] = static_cast<std::int8_t>(-sign);
        }
    }
    if (!propagate(rest_, implied_, control_)) raise(threshold_);
}

}  // namespace bqpgap
