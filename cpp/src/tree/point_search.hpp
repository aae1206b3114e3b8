// How a tree shares its time with the search for better points.
//
// Work on points is wasted where the proof will end, since the tree finds the optimum anyway. Where
// it will not, the point is half of the result. So each piece of the tree's work earns the search a
// share of its cost, which is large only while no proof is in sight and the point may still
// improve.
#pragma once

#include <optional>

#include "heuristics/evolution.hpp"
#include "tree/incumbent.hpp"
#include "tree/tree.hpp"

namespace bqpgap {

class PointSearch {
public:
    /// The arguments must outlive it. `problem` must suit it.
    PointSearch(const Problem& problem, Incumbent& incumbent, Tree& tree);

    static bool suits(const Problem& problem);

    /// As Tree::run, with the search for points in between, which `budget` does not count.
    void run(double budget, Control& control);
    /// While the tree is searched elsewhere, takes a step if that has earned one.
    bool run_beside(Control& control);
    double cost() const { return cost_; }

private:
    void earn(Tree::Standing standing);
    void step(Control& control);
    double share() const;
    bool is_proof_in_sight() const;
    bool may_improve() const;

    const Problem& problem_;
    Incumbent& incumbent_;
    Tree& tree_;
    std::optional<Evolution> evolution_;
    Tree::Standing then_, now_;  ///< The tree at its last two pauses.
    double credit_;
    double cost_ = 0;
    double last_gain_ = 0;  ///< The cost at which it last found a better point.
};

}  // namespace bqpgap
