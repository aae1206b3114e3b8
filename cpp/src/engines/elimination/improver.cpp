#include "engines/elimination/improver.hpp"

#include <algorithm>
#include <utility>

#include "engines/elimination/recombine.hpp"
#include "engines/elimination/tuning.hpp"

namespace bqpgap::elimination {

bool Improver::is_promising(const Problem& rest) const {
    return static_cast<double>(rest.nonzeros()) <= tuning::neighbourhood_degree * rest.size() &&
           rounds_ < tuning::improver_patience * std::max(last_gain_, tuning::first_rounds);
}

void Improver::improve(Subproblem& subproblem, double budget, Control& control) {
    for (const double end = spent_ + budget;
         spent_ < end && is_promising(subproblem.problem()) && !control.should_stop(); ++rounds_) {
        const std::size_t generation = add_point(subproblem, control);
        // A point of an early generation has little to give to the best one.
        if (generation + 2 < generations_.size()) continue;
        std::vector<Flips> parents = {Flips(subproblem.graph().size())};
        for (std::size_t g = generation; g < generations_.size(); ++g)
            for (const Point& x : generations_[g]) parents.push_back(subproblem.flips_to(x));
        const Flips best =
            recombine(subproblem.graph(), subproblem.weights(), parents, random_, control, spent_);
        if (cut_weight(subproblem.graph(), subproblem.weights(), best) < 0) {
            subproblem.offer(best);
            last_gain_ = rounds_;
        }
        subproblem.move_to(best);
    }
}

std::size_t Improver::add_point(const Subproblem& subproblem, Control& control) {
    Flips point =
        annealed_point(subproblem.graph(), subproblem.weights(), random_, control, spent_);
    for (std::size_t g = 0;; ++g) {
        if (g == generations_.size()) generations_.emplace_back();
        if (std::ssize(generations_[g]) + 1 < tuning::parents) {
            generations_[g].push_back(subproblem.point_at(point));
            return g;
        }
        std::vector<Flips> parents = {std::move(point)};
        for (const Point& x : std::exchange(generations_[g], {}))
            parents.push_back(subproblem.flips_to(x));
        point =
            recombine(subproblem.graph(), subproblem.weights(), parents, random_, control, spent_);
    }
}

}  // namespace bqpgap::elimination
