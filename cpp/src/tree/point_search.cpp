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

void PointSearch::run(double budget, const std::function<void(double)>& on_point,
                      Control& control) {
    namespace tuning = tree::tuning;
    const double end = tree_.statistics().cost + budget;
    const auto is_over = [&] { return tree_.is_closed() || control.should_stop(); };
    while (tree_.statistics().cost < end && !is_over()) {
        const double before = tree_.statistics().cost;
        const double slice = std::max(tuning::least_slice, tuning::slice_share * before);
        tree_.run(std::min(slice, end - before), control);
        if (is_over()) return;
        then_ = std::exchange(now_, {tree_.statistics().cost, tree_.bound()});
        credit_ += share() * (now_.cost - before);
        // A step that was stopped leaves the search in no state to go on from.
        if (!unless_stopped([&] { search(on_point, control); })) evolution_.reset();
    }
}

void PointSearch::search(const std::function<void(double)>& on_point, Control& control) {
    while (credit_ > 0 && !tree_.is_closed()) {
        if (!evolution_) evolution_.emplace(problem_, 0, control);
        const double cost = evolution_->advance(incumbent_.x(), control);
        credit_ -= cost;
        cost_ += cost;
        if (problem_.evaluate(evolution_->best()) >= incumbent_.value()) continue;
        incumbent_.offer(evolution_->best());
        last_gain_ = cost_;
        on_point(tree_.bound());
    }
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
    if (tree_.forecast() < tuning::forecast_sight * now_.cost) return true;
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
