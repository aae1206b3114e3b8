// Searches that stop short of the cutoff. They close nothing, but each proves a higher bound.
#include <algorithm>

#include "engines/triangular/planner.hpp"
#include "engines/triangular/tree_estimate.hpp"

namespace bqpgap {
namespace {

/// A lift through less of the radius than this gets multipliers of its own.
constexpr double short_reach = 0.6;
/// With time for fewer rounds than this, the next one and its lift would be cut off.
constexpr double rounds_in_hand = 3;
/// How the last of the time is spent: plans that are set aside, and shares of the rest.
constexpr double last_lift_plans = 1.5;
constexpr double last_dual_share = 0.7;
constexpr double last_lift_share = 0.3;
/// Fewer steps than this leave the triangles' multipliers of no use.
constexpr double least_last_steps = 20;
/// A search is given up when it has cost this many times its estimate.
constexpr double lift_overrun = 4;

}  // namespace

void Planner::lift(const Target& target, double budget) {
    const double cutoff = target.cutoff();
    if (bound_ >= cutoff) return;
    double goal = affordable_cutoff(form(), cutoff, budget);
    // A search that gets only a small part of the way wants multipliers for the best base instead.
    std::optional<TriangularForm> nearer;
    const double reach = goal - form().base(), share = reach / (cutoff - form().base());
    if (share < short_reach) {
        const double weight = start_.rung == 0 ? 0 : 1 - (1 - rung_weight()) * share;
        nearer = make_form(weight, cutoff, reach);
        if (bound_ >= cutoff) return;
        const double further = nearer ? affordable_cutoff(*nearer, cutoff, budget) : -infinity;
        if (further <= goal) nearer.reset();
        goal = std::max(goal, further);
    }

    const TriangularForm& chosen = nearer ? *nearer : form();
    const Target short_of{[&] { return std::min(goal, target.cutoff()); }, target.found};
    for (int tries = 0; tries < 3 && goal > bound_ && !control_->should_stop(); ++tries) {
        if (run(chosen, short_of, lift_overrun * budget)) return;
        goal -= 0.2 * (goal - chosen.base());
    }
}

double Planner::affordable() const { return spent_ / control_->elapsed() * control_->remaining(); }

bool Planner::is_short_of_time() const { return affordable() < rounds_in_hand * round_cost(); }

void Planner::use_up_time(const Target& target) {
    const auto spare = [&] { return affordable() - last_lift_plans * plan_cost(); };
    do {
        const double steps = last_dual_share * spare() / step_cost();
        if (triangles_ && steps >= least_last_steps) {
            improve_dual(static_cast<int>(steps));
            start_.rung = std::max(start_.rung, first_rung);
        }
        lift(target, std::max(last_lift_share * spare(), plan_cost() / 10));
    } while (spare() > 0 && bound_ < target.cutoff() && !control_->should_stop());
}

}  // namespace bqpgap
