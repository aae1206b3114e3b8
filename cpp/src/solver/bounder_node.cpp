#include "solver/bounder_node.hpp"

#include <cstdint>
#include <utility>

#include "bound/bowl.hpp"
#include "bound/level.hpp"
#include "bound/nullity.hpp"
#include "bound/spectrum.hpp"
#include "model/dense_form.hpp"
#include "model/propagation.hpp"
#include "runtime/tune.hpp"
#include "sdp/lagrangian.hpp"
#include "sdp/relaxation.hpp"
#include "search/local_search.hpp"

namespace bqpgap {
namespace {

/// Sweeps from random vectors, and from the parent's.
#define cold_sweeps int(TUNE(b_cold, 300))
#define warm_sweeps int(TUNE(b_warm, 40))
/// The first shift that is tried, over the scale of the eigenvalues: for multipliers that were
/// feasible in an ancestor, and for those that the sweeps leave.
constexpr double inherited_roughness = 1e-9;
#define swept_roughness TUNE(b_rough, 1e-4)
/// The share of the gap that probing gives up for a steeper bowl.
#define probing_share TUNE(b_probe, 0.25)
/// The search of Theorem 1 triples with each level, and beyond this it costs more than it saves.
constexpr int highest_level = 10;
/// Tabu moves for each start, over the number of variables.
#define moves_per_variable int(TUNE(b_moves, 3))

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
    if (rest_.size() == 0 || (rest_.magnitude() == 0 && incumbent_.x())) raise(infinity);
    return searched_ < cutoff() && !control_.should_stop();
}

void NodeWork::improve(Point guess) {
    const std::int64_t moves = std::int64_t{moves_per_variable} * rest_.size();
    if (const auto x = tabu_search(rest_, std::move(guess), moves, 0, control_)) offer(*x);
}

void NodeWork::round(const Matrix& factor, int tries) {
    const std::int64_t moves = std::int64_t{moves_per_variable} * rest_.size();
    if (const auto x = round_and_improve(rest_, factor, tries, moves, 0, control_)) offer(*x);
}

void NodeWork::prove(double roughness) {
    if (rest_.size() > max_dense_size)
        return raise(prove_multipliers(relaxed(), multipliers_, control_).bound);
    const double shift = roughness * eigenvalue_scale(rest_);
    if (const auto bowl = Bowl::make(relaxed(), multipliers_, shift, control_)) {
        raise(bowl->bound());
        shift_ = bowl->shift();
    }
}

void NodeWork::inherit(std::vector<double> multipliers, std::optional<Problem> lagrangian) {
    multipliers_ = std::move(multipliers);
    lagrangian_ = std::move(lagrangian);
    prove(inherited_roughness);
}

void NodeWork::refit(WarmStart& start) {
    const bool cold = start.dual.empty();
    if (cold) start.dual = TriangleDual(rest_.size() + 1);
    const int sweeps = cold ? cold_sweeps : warm_sweeps;
    multipliers_ = start.dual.multipliers(homogeneous_matrix(rest_), 0, sweeps, control_).diagonal;
    multipliers_.pop_back();  // The bowl chooses the one of the constant 1 for itself.
    factor_ = start.dual.factor();
    prove(swept_roughness);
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
    const int level =
        std::min({TUNE(b_level, 0) ? int(TUNE(b_level, 0)) : zeros, highest_level, known - 1});
    if (level < 0) return;
    const LevelBound found =
        level_bound(relaxed(), multipliers_, spectrum, level, Method::automatic, control_);
    raise(found.bound);
    if (!found.x.empty()) offer(found.x);
}

void NodeWork::probe() {
    const int n = rest_.size();
    if (multipliers_.empty() || n > max_dense_size || searched_ == infinity) return;
    const double gap = std::min(threshold_, ceiling(rest_)) - bound();
    const double for_branching = std::max(cutoff() - searched_, 0.0);
    const double shift = std::max(shift_, inherited_roughness * eigenvalue_scale(rest_)) +
                         probing_share * (threshold_ < infinity ? gap : for_branching) / n;
    auto bowl = Bowl::make(relaxed(), multipliers_, shift, control_);
    if (!bowl) return;
    bowl->invert();

    if (!branch_) {
        const auto score = [&](int i) {
            const double a = bowl->rise(i, 1), b = bowl->rise(i, -1);
            const int rule = TUNE(b_rule, 0);
            return rule == 0   ? a * b
                   : rule == 1 ? std::min(a, b)
                   : rule == 2 ? a + b
                   : rule == 3 ? multipliers_[i]
                   : rule == 4 ? multipliers_[i] * std::sqrt(a * b) / (a + b)
                               : multipliers_[i] * std::sqrt(std::sqrt(a * b) / (a + b));
        };
        branch_ = 0;
        for (int i = 1; i < n; ++i)
            if (score(i) > score(*branch_)) branch_ = i;
    }

    for (int i = 0; i < n && !control_.should_stop(); ++i) {
        for (const int sign : {1, -1}) {
            if (implied_[i] == -sign || !bowl->excludes(i, sign, threshold_)) continue;
            if (implied_[i] == sign) return raise(threshold_);
            implied_[i] = static_cast<std::int8_t>(-sign);
        }
    }
    if (!propagate(rest_, implied_, control_)) raise(threshold_);
}

}  // namespace bqpgap
