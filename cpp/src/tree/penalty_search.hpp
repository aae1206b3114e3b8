// Only a problem without rows gets the reductions, the triangle inequalities and most engines. So
// beside the tree of a part with rows, this solves its penalised form: see presolve/penalty.hpp.
#pragma once

#include <functional>
#include <memory>

#include "tree/strategy.hpp"

namespace bqpgap {

class PenaltySearch {
public:
    /// Null if the rows have no penalty. `problem` and its `incumbent` must outlive it.
    static std::unique_ptr<PenaltySearch> make(const Problem& problem, Incumbent& incumbent,
                                               const Strategy& strategy, Control& control);
    PenaltySearch(const Problem& problem, Problem penalty, Incumbent& incumbent, Strategy strategy);
    ~PenaltySearch();

    /// Goes on for about `budget`. `on_bound` gets the bound as it rises.
    void run(double budget, const std::function<void(double)>& on_bound, Control& control);

    /// Whether it is its turn, beside a tree with this cost and bound. The better bound gets more.
    bool is_due(double tree_cost, double tree_bound) const;

    /// Every feasible point below this, or one that is no worse, has been offered.
    double bound() const { return bound_; }
    /// For a checkpoint, whose search of the penalised form is found again by the same weight.
    double weight() const { return weight_; }
    void start_at(double weight) { weight_ = weight; }
    /// Whether more work would achieve nothing.
    bool has_ended() const { return ended_; }
    Statistics statistics() const;

private:
    struct Attempt;

    double first_weight() const;
    double weight_from(double least) const;
    void begin_attempt(Control& control);
    /// Passes points both ways. False if one that breaks a row is still the best.
    bool exchange_points(Control& control);

    const Problem& problem_;
    Problem penalty_;
    Incumbent& incumbent_;
    Strategy strategy_;
    double weight_ = 0;
    std::unique_ptr<Attempt> attempt_;
    double bound_ = -infinity;
    bool ended_ = false;
    Statistics earlier_;  ///< Of all but the search of this attempt.
};

}  // namespace bqpgap
