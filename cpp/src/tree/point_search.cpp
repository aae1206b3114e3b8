#include "tree/point_search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "tree/tuning.hpp"

namespace bqpgap {
namespace {

/// The root mean square of a variable's field at a random point.
double typical_field(const Problem& problem) {
    double squares = 0;
    for (int i = 0; i < problem.size(); ++i) {
        squares += problem.linear()[i] * problem.linear()[i];
        for (const double coupling : problem.couplings(i)) squares += coupling * coupling;
    }
    return std::sqrt(squares / problem.size());
}

double slice_after(double cost) {
    return std::max(tree::tuning::least_slice, tree::tuning::slice_share * cost);
}

}  // namespace

PointSearch::PointSearch(const Problem& problem, Incumbent& incumbent, Tree& tree)
    : problem_(problem),
      incumbent_(incumbent),
      tree_(tree),
      credit_(-Evolution::first_cost(problem)) {}

bool PointSearch::suits(const Problem& problem) {
    return !problem.is_constrained() && problem.size() >= tree::tuning::least_annealed_size &&
           problem.size() <= tree::tuning::most_annealed_size;
}

void PointSearch::run(double budget, Control& control) {
    const double end = tree_.statistics().cost + budget;
    const auto is_over = [&] { return tree_.is_closed() || control.should_stop(); };
    while (tree_.statistics().cost < end && !is_over()) {
        const double before = tree_.statistics().cost;
        tree_.run(std::min(slice_after(before), end - before), control);
        if (is_over()) return;
        earn(tree_.standing());
        while (credit_ > 0 && !is_over()) step(control);
    }
}

bool PointSearch::run_beside(Control& control) {
    if (tree_.cost() >= now_.cost + slice_after(now_.cost)) earn(tree_.standing());
    if (credit_ <= 0) return false;
    step(control);
    return true;
}

void PointSearch::earn(Tree::Standing standing) {
    then_ = std::exchange(now_, standing);
    credit_ += share() * (now_.cost - then_.cost);
}

void PointSearch::step(Control& control) {
    const bool finished = unless_stopped([&] {
        if (!evolution_) evolution_.emplace(problem_, 0, control);
        const double cost = evolution_->advance(incumbent_.x(), control);
        credit_ -= cost;
        cost_ += cost;
        if (problem_.evaluate(evolution_->best()) >= incumbent_.value()) return;
        incumbent_.offer(evolution_->best());
        last_gain_ = cost_;
        tree_.announce();
    });
    // A step that was stopped leaves the search in no state to go on from.
    if (!finished) evolution_.reset();
}

double PointSearch::share() const {
    namespace tuning = tree::tuning;
    const double ramp = std::min(1.0, now_.cost / tuning::point_ramp);
    if (ramp <= tuning::least_point_share || is_proof_in_sight() || !may_improve())
        return tuning::least_point_share;
    return ramp * tuning::most_point_share;
}

bool PointSearch::is_proof_in_sight() const {
    namespace tuning = tree::tuning;
    if (now_.forecast < tuning::forecast_sight * now_.cost) return true;
    // The bound of a branch-and-bound rises by about the same with each doubling of the work.
    if (then_.cost == 0 || now_.cost <= then_.cost) return false;
    const double rise = (now_.bound - then_.bound) / std::log2(now_.cost / then_.cost);
    return now_.bound + tuning::doublings_in_sight * rise >= incumbent_.cutoff();
}

bool PointSearch::may_improve() const {
    namespace tuning = tree::tuning;
    if (cost_ < tuning::point_patience * last_gain_) return true;
    return cost_ < tuning::wide_gap_patience &&
           incumbent_.cutoff() - now_.bound > tuning::wide_gap * typical_field(problem_);
}

}  // namespace bqpgap
